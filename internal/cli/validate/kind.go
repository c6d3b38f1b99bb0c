package validate

import (
	"cmp"
	"io"
	"path/filepath"
	"regexp"
	"strings"

	"racetune/internal/base/input"
	"racetune/internal/base/rexpr"
	"racetune/internal/base/spacefile"
	"racetune/internal/scenario"
	"racetune/internal/scenario/configspace"
	"racetune/internal/table"
)

// Kind is what a file holds.
type Kind string

// The kinds of file.
const (
	Scenario       Kind = "scenario"
	Parameters     Kind = "parameters"
	PCS            Kind = "pcs"
	ConfigSpace    Kind = "configspace"
	Table          Kind = "table"
	Classes        Kind = "classes"
	Instance       Kind = "instance"
	Features       Kind = "features"
	Forbidden      Kind = "forbidden"
	Configurations Kind = "configurations"
	InstanceList   Kind = "instance-list"
)

// Kinds lists the names of all kinds.
func Kinds() []string {
	var names []string
	for _, k := range []Kind{Scenario, Parameters, PCS, ConfigSpace, Table, Classes, Instance, Features, Forbidden, Configurations, InstanceList} {
		names = append(names, string(k))
	}
	return names
}

// signs are lines typical of a kind. Files with faults still have some.
var signs = []struct {
	kind Kind
	line *regexp.Regexp
}{
	{Instance, regexp.MustCompile(`(?i)^(?:p\s+w?cnf\b|(?:h\s+|\d*\.\d+\s+)?(?:-?\d+\s+)+0$)`)},
	{Parameters, regexp.MustCompile(`(?i)^\S+\s+(?:"[^"]*"\s*\S+|\S+\s+[ciro](?:,log)?)\s*\(|^\[(?:forbidden|global)\]$`)},
	{PCS, regexp.MustCompile(`^[^\s{\[]*[^\s{\[:]\s*\pL*\s*(?:\{[^}:]*\}|\[[^\]]*\])\s*(?:\[|$)`)},
	{Features, regexp.MustCompile(`^[^,;\s]+(?:[,;]\s*[-+\d.eE]+)+$`)},
}

var (
	archivePattern    = regexp.MustCompile(`(?i)\.(?:gz|xz|lzma|bz2|zst)$`)
	comparisonPattern = regexp.MustCompile(`[<>]|[=!]=|%in%`)

	byExtension = map[string]Kind{".cnf": Instance, ".wcnf": Instance, ".pcs": PCS, ".csv": Features, ".tsv": Features}
)

// kindOf tells a file's kind by its content, and by its name where the content could be anything.
func kindOf(path string) (Kind, error) {
	f, err := input.Open(path)
	if err != nil {
		if _, notTable := table.Open(path); notTable == nil {
			return Table, nil // a shipped name, or a study's folder
		}
		if _, notClasses := table.ReadClasses(path); notClasses == nil {
			return Classes, nil
		}
		return "", err
	}
	defer f.Close()
	head, err := io.ReadAll(io.LimitReader(f, 256<<10))
	if err != nil {
		return "", input.FileError(path, err)
	}
	if what := input.Impostor(head); what != "" {
		return "", input.Errorf(path, 1, "this is %s", what)
	}
	text := input.Decode(head)
	switch kind := kindOfLines(text); {
	case kind == Instance, strings.Contains(text, "\x00"), archivePattern.MatchString(path):
		return Instance, nil
	case configspace.Is(text):
		return ConfigSpace, nil
	case table.Is(path):
		return Table, nil
	case scenario.Is(path):
		return Scenario, nil
	case table.IsClasses(path):
		return Classes, nil
	case kind != "" || kindOfName(path) != "":
		return cmp.Or(kind, kindOfName(path)), nil
	case strings.TrimSpace(text) == "":
		return "", input.Errorf(path, 0, "the file is empty; check that it was saved")
	}
	return "", input.Errorf(path, 0, "cannot tell what this file is; say so with --as, one of %s", strings.Join(Kinds(), ", "))
}

func kindOfLines(text string) (kind Kind) {
	votes, lines := map[Kind]int{}, 0
	for _, line := range spacefile.Lines(text, `"`) {
		for _, sign := range signs {
			if sign.line.MatchString(line) {
				votes[sign.kind]++
			}
		}
		if _, err := rexpr.Parse(line); err == nil && comparisonPattern.MatchString(line) && !strings.Contains(line, "<-") {
			votes[Forbidden]++
		}
		lines++
	}
	for _, sign := range signs {
		if votes[sign.kind] > votes[kind] {
			kind = sign.kind
		}
	}
	if kind == "" && 2*votes[Forbidden] > lines {
		return Forbidden
	}
	return kind
}

func kindOfName(path string) Kind {
	name := strings.ToLower(filepath.Base(path))
	if kind, ok := byExtension[filepath.Ext(name)]; ok {
		return kind
	}
	hints := []struct {
		word string
		kind Kind
	}{
		{"scenario", Scenario}, {"forbidden", Forbidden}, {"configuration", Configurations}, {"default", Configurations},
		{"feature", Features}, {"parameter", Parameters}, {"instances", InstanceList}, {"table", Table}, {".y", Scenario},
	}
	for _, hint := range hints {
		if strings.Contains(name, hint.word) {
			return hint.kind
		}
	}
	// Anything can be an instance list, so a folder's name only counts for a file that looks like a list.
	switch folder := strings.ToLower(filepath.Base(filepath.Dir(path))); {
	case filepath.Ext(name) != ".txt":
	case folder == "instances":
		return InstanceList
	case folder == "configurations":
		return Configurations
	}
	return ""
}
