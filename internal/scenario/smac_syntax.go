package scenario

import (
	"maps"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"racetune/internal/base/input"
	"racetune/internal/base/spacefile"
)

// smacHonoured lists the settings that racetune follows, each with its other names.
var smacHonoured = []string{
	"algo algo-exec ta", "execdir algo-exec-dir", "paramfile pcs-file pcs_fn", "wrapper-protocol",
	"run_obj run-objective", "overall_obj intra-obj intra-instance-obj", "inter-obj inter-instance-obj",
	"cutoff_time algo-cutoff-time target_run_cputime_limit cutoff", "cutoff_length algo-cutoff-length",
	"deterministic algo-deterministic", "adaptive-capping ac", "seed num-run", "cli-cores cores",
	"retry-crashed-count retryTargetAlgorithmRunCount",
	"tunerTimeout cputime-limit tunertime-limit algo_runs_timelimit", "wallclock_limit runtime-limit",
	"runcount_limit totalNumRunsLimit numRunsLimit numberOfRunsLimit ta_run_limit",
	"instance_file instances instance-dir instance_seed_file train_inst_fn", "instance-suffix", "use-instances",
	"test_instance_file test-instances test-instance-dir test_instance_seed_file test_inst_fn", "test-instance-suffix",
	"feature_file instanceFeatureFile feature_fn",
}

var smacIgnored = map[string]string{
	"racetune keeps every run in the folder named with --out": "outdir output-dir outputDirectory rungroup",
	"racetune tests its final table on all test instances":    "validation num-test-instances num-validation-runs",
	"it steers SMAC's own search":                             "iteration-limit initial_incumbent",
	"the wrapper keeps the limits of a run":                   "memory_limit",
}

var smacNames = aliases(slices.Concat(smacHonoured, wordsOf(smacIgnored))...)

var (
	propertyPattern = regexp.MustCompile(`^-*([^\s=:]+)\s*[=:]?\s*(.*)$`)
	trailingComment = regexp.MustCompile(`^((?:[^"'#]|"[^"]*"|'[^']*'|\S#)*?)\s#`)
)

// parseSMAC reads the settings of a scenario, and opens no file.
func parseSMAC(file, text string) *options {
	o := newOptions(file)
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
	o.noteIgnored(smacIgnored)
	return o
}

func (o *options) setSMAC(set option) {
	key, known := smacNames[input.FoldKey(set.name)]
	if plain := plainTextPattern.FindStringSubmatch(set.value); plain != nil && key != "algo" {
		set.value = plain[1] + plain[2]
	}
	if strings.EqualFold(set.value, "max") && strings.HasPrefix(key, "cutoff") || set.value == "2147483647" && key != "seed" {
		set.value = "" // no limit
	}
	switch {
	case known:
		o.values[key] = set
	case strings.HasPrefix(input.FoldKey(set.name), "optionfile"):
		o.Faultf(set.line, "%s cannot be honoured: racetune reads one scenario file; copy those settings into this one", set.name)
	case len(o.Notes) < 100:
		o.Notef(set.line, "%s is ignored: racetune does not know it%s", set.name,
			input.Suggest(set.name, slices.Sorted(maps.Values(smacNames))))
	}
}

// parseSMACInstances reads lines of one shape: name, name info, seed name, or seed name info.
func parseSMACInstances(file, text string) (list []Instance, hadSeeds bool, err error) {
	log := spacefile.Log{File: file}
	var rows [][]string
	hadSeeds = true
	for number, line := range spacefile.Lines(text, `"`) {
		fields, err := instanceFields(line)
		if err != nil {
			log.Faultf(number, "%w", err)
			continue
		}
		_, notSeed := strconv.ParseInt(fields[0], 10, 64)
		hadSeeds = hadSeeds && notSeed == nil && len(fields) > 1
		rows = append(rows, fields)
	}
	seen := map[Instance]bool{}
	for _, fields := range rows {
		if hadSeeds {
			fields = fields[1:]
		}
		if in := (Instance{Name: fields[0], Info: strings.Join(fields[1:], " ")}); !hadSeeds || !seen[in] {
			seen[in], list = true, append(list, in)
		}
	}
	return list, hadSeeds && len(list) > 0, log.Err()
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
