package scenario

import (
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"racetune/internal/base/input"
	"racetune/internal/base/spacefile"
)

var (
	propertyPattern = regexp.MustCompile(`^-*([^\s=:]+)\s*[=:]?\s*(.*)$`)
	trailingComment = regexp.MustCompile(`^((?:[^"'#]|"[^"]*"|'[^']*'|\S#)*?)\s#`)
)

// parseSMAC reads the settings of a scenario, and opens no file.
func parseSMAC(file, text string) *smacOptions {
	o := &smacOptions{options: newOptions(file)}
	for i, line := range strings.Split(text, "\n") {
		line = strings.TrimSpace(line)
		if line == "" || line[0] == '#' || line[0] == '!' || o.Full() {
			continue
		}
		if uncommented := trailingComment.FindStringSubmatch(line); uncommented != nil {
			line = strings.TrimSpace(uncommented[1])
		}
		match := propertyPattern.FindStringSubmatch(line)
		if match == nil {
			o.Faultf(i+1, "%.40q is no setting; write name = value", line)
			continue
		}
		o.setSMAC(option{i + 1, match[1], match[2]})
	}
	o.chooseTool()
	return o
}

// limits are the settings for which the tools have words or huge numbers that mean no limit.
var limits = []string{"cutoff_time", "cutoff_length", "runcount_limit", "wallclock_limit", "tunerTimeout", "num-test-instances"}

func (o *smacOptions) setSMAC(given option) {
	name, known := smacNames[input.FoldKey(given.name)]
	if !known {
		o.unknown(smacNames, "SMAC", given)
		return
	}
	if plain := plainTextPattern.FindStringSubmatch(given.value); plain != nil && name.key != "algo" {
		given.value = plain[1] + plain[2]
	}
	size, _ := strconv.ParseFloat(given.value, 64)
	if given.value == "None" || slices.Contains(limits, name.key) && (size >= math.MaxInt32 || strings.EqualFold(given.value, "max")) {
		given.value = ""
	}
	o.smac3Key = o.smac3Key || name.onlySMAC3
	o.set(name, given)
}

// parseSMACInstances reads lines of one shape: name or name info, and if seeds are allowed, also either of those after a seed.
func parseSMACInstances(file, text string, seeds bool) ([]Instance, error) {
	log := spacefile.Log{File: file}
	var rows [][]string
	for number, line := range spacefile.Lines(text, `"`) {
		fields, err := instanceFields(line)
		if err != nil {
			log.Faultf(number, "%w", err)
			continue
		}
		_, notSeed := strconv.ParseInt(fields[0], 10, 64)
		seeds = seeds && notSeed == nil && len(fields) > 1
		rows = append(rows, fields)
	}
	var list []Instance
	places := map[string]int{}
	for _, fields := range rows {
		if !seeds {
			list = append(list, Instance{Name: fields[0], Info: strings.Join(fields[1:], " ")})
			continue
		}
		key := strings.Join(fields[1:], "\n")
		if _, seen := places[key]; !seen {
			places[key], list = len(list), append(list, Instance{Name: fields[1], Info: strings.Join(fields[2:], " ")})
		}
		list[places[key]].Seeds = append(list[places[key]].Seeds, fields[0])
	}
	return list, log.Err()
}

// instanceFields splits at commas only if one ends the first field, since ParamILS has commas within info.
func instanceFields(line string) ([]string, error) {
	first, _, found := spacefile.CutOutside(line, ',', `"`)
	if words, err := spacefile.Fields(first, `"`); !found || err != nil || len(words) != 1 {
		return spacefile.Fields(line, `"`)
	}
	var fields []string
	for more := true; more; {
		first, line, more = spacefile.CutOutside(line, ',', `"`)
		if field := strings.Trim(strings.TrimSpace(first), `"`); field != "" || fields == nil {
			fields = append(fields, field)
		}
	}
	return fields, nil
}
