package scenario

import (
	"encoding/csv"
	"fmt"
	"os"
	"path/filepath"
	"reflect"
	"regexp"
	"strings"
	"testing"

	"racetune/internal/base/input"
	"racetune/internal/base/spacefile"
	"racetune/internal/dev/testenv"
	"racetune/internal/scenario/features"
	"racetune/space"
	"racetune/space/irace"
	"racetune/space/pcs"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

// expectation is what another tool made of a file of the corpus.
type expectation struct{ path, parameters, conditional, forbidden, note, companion string }

func expectations(t *testing.T) []expectation {
	corpus := testenv.Shared(t, "corpus")
	reader := csv.NewReader(strings.NewReader(must(input.ReadText(filepath.Join(corpus, "EXPECTED.tsv")))))
	reader.Comma, reader.LazyQuotes, reader.FieldsPerRecord = '\t', true, 6
	var all []expectation
	for _, row := range must(reader.ReadAll())[1:] {
		companion := regexp.MustCompile(`irace/parameters/\S+`).FindString(row[5])
		all = append(all, expectation{filepath.Join(corpus, row[0]), row[2], row[3], row[4], row[5], filepath.Join(corpus, companion)})
	}
	return all
}

func (e expectation) folder() string { return filepath.Base(filepath.Dir(e.path)) }

func counts(s *space.Space) string {
	conditional := 0
	for _, p := range s.Params() {
		if p.When != "" {
			conditional++
		}
	}
	return fmt.Sprintf("%d parameters, %d conditional, %d forbidden", len(s.Params()), conditional, len(s.Forbidden()))
}

func TestCorpusGivesExpectedCounts(t *testing.T) {
	for _, e := range expectations(t) {
		t.Run(e.folder()+"/"+filepath.Base(e.path), func(t *testing.T) {
			want := fmt.Sprintf("%s parameters, %s conditional, %s forbidden", e.parameters, e.conditional, e.forbidden)
			if strings.HasPrefix(e.parameters, "rejected") || e.parameters == "" {
				want = regexp.MustCompile(`\d+ parameters.*|(rows|instances): \d+`).FindString(e.note)
			}
			var got string
			switch e.folder() {
			case "parameters":
				got = counts(must(irace.Read(e.path, irace.Options{})).Space)
			case "pcs":
				got = counts(must(pcs.Read(e.path)))
			case "forbidden":
				file := must(irace.Read(e.companion, irace.Options{ForbiddenFile: e.path}))
				got, want = fmt.Sprint(len(file.Space.Forbidden())), e.forbidden
			case "configurations":
				configs, _, err := irace.ReadConfigurations(e.path, must(irace.Read(e.companion, irace.Options{})).Space)
				got = fmt.Sprint("rows: ", len(must(configs, err)))
			case "instances":
				got = fmt.Sprint("instances: ", len(must(ReadInstances(e.path))))
			}
			if want != "" && got != want { // without a count, it is enough that the file loads
				t.Errorf("got %s, want %s", got, want)
			}
		})
	}
}

func TestCorpusScenariosParseOrAreRefusedByName(t *testing.T) {
	paths := must(filepath.Glob(filepath.Join(testenv.Shared(t, "corpus"), "*", "scenario", "*")))
	if len(paths) == 0 {
		t.Fatal("no scenarios")
	}
	for _, path := range paths {
		text, dialect := must(input.ReadText(path)), filepath.Base(filepath.Dir(filepath.Dir(path)))
		if got := dialectOf(text); got != dialect {
			t.Errorf("%s is taken for dialect %q", path, got)
		}
		s, err := parseTask(dialect, text)
		if strings.Contains(path, "moaco") {
			if faults := spacefile.Flatten(err); len(faults) != 1 || !strings.Contains(err.Error(), "targetEvaluator cannot be honoured") {
				t.Errorf("%s: got %v, want targetEvaluator refused", path, err)
			}
		} else if err != nil || s.Options.Budget == (Budget{}) {
			t.Errorf("%s: budget %v, error %v", path, s.Options.Budget, err)
		}
	}
}

// parseTask reads a foreign scenario without the files it names.
func parseTask(dialect, text string) (*Scenario, error) {
	if dialect == Irace {
		script := parseIrace("s.txt", os.TempDir(), text)
		return script.task(), script.Err()
	}
	o := parseSMAC("s.txt", text)
	return o.task(), o.Err()
}

func TestCorpusSMACLists(t *testing.T) {
	folder := testenv.Shared(t, "corpus/smac/instances")
	for name, want := range map[string]Instance{
		"automl_SpySMAC_swv.txt":                 {Name: "instances/gzip_vc1012.cnf", Info: "SATISFIABLE"},
		"dbhaskar92_MPSO-ParamILS_instances.txt": {Name: "SphereS1", Info: "-100,100,-450,0.001"},
	} {
		list, err := parseSMACInstances(name, must(input.ReadText(filepath.Join(folder, name))), true)
		if err != nil || !reflect.DeepEqual(list[0], want) {
			t.Errorf("%s: got %v, %v", name, list, err)
		}
	}
	if _, err := features.ReadCSV(filepath.Join(folder, "automl_SMAC3_features.txt")); err != nil {
		t.Error(err)
	}
}
