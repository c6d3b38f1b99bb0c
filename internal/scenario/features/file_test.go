package features

import (
	"encoding/json"
	"fmt"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"racetune/internal/base/input"
	"racetune/internal/dev/testenv"
	"racetune/internal/dev/testenv/property"
)

func TestFilesReadAsPeopleSaveThem(t *testing.T) {
	want := map[string]Set{
		"a.cnf": {{Name: "size", Number: 1200}, {Name: "share", Number: 0.25}, {Name: "kind", Text: "grid"}},
		"b.cnf": {{Name: "size", Number: 30}, {Name: "kind", Text: "tree"}},
	}
	for name, text := range map[string]string{
		"plain":          "instance,size,share,kind\na.cnf,1200,0.25,grid\nb.cnf,30,,tree\n",
		"semicolons":     "instance;size;share;kind\na.cnf;1.200;0,25;grid\nb.cnf;30;#N/A;tree",
		"tabs":           "instance\tsize\tshare\tkind\na.cnf\t1200\t0.25\tgrid\nb.cnf\t30\t\ttree\n",
		"blanks":         "instance size  share kind\na.cnf    1200  0.25  grid\nb.cnf    30    NA    tree\n",
		"title":          "Features, June\n\ninstance,size,share,kind\na.cnf,1200,0.25,grid\n\nb.cnf,30,?,tree\n",
		"padded title":   "sep=;\nMy features;;;\n;;;\ninstance;size;share;kind;\na.cnf;1200;25%;grid;\nb.cnf;30;;tree;\n;;;\n",
		"quoted":         `"instance", "size", "share", "kind"` + "\n" + `"a.cnf", "1,200", "0.25", "grid"` + "\nb.cnf, 30, NaN, tree\n",
		"row numbers":    ",instance,size,share,kind\n0,a.cnf,1.2e3,.25,grid\n1,b.cnf,30,,tree\n",
		"other order":    "size,instance,share,kind\nrows,,,\n1200,a.cnf,０.２５,grid\n30,b.cnf,,tree\n",
		"numbered files": ",file,size,share,kind\n0,a.cnf,1200,0.25,grid\n1,b.cnf,30,,tree\n",
		"sparse":         "file,size,share,kind\nc,,,\nd,,,\ne,,,\na.cnf,1200,0.25,grid\nb.cnf,30,,tree\n",
		"margin":         ",file,size,share,kind\n,a.cnf,1200,0.25,grid\n,b.cnf,30,,tree\n",
		"no first name":  "size,share,kind\na.cnf,1200,0.25,grid\nb.cnf,30,NA,tree\n",
		"comments":       "# made by a script\n# instance,size,share,kind\na.cnf,1200,0.25,grid\n# the rest\nb.cnf,30,,tree\n",
		"joined files":   "instance,size,share,kind\na.cnf,1200,0.25,grid\ninstance,size,share,kind\nb.cnf,30,,tree\n",
	} {
		file, err := parseCSV("f.csv", text)
		if err != nil {
			t.Errorf("%s: %v", name, err)
			continue
		}
		for instance, set := range want {
			if got, _ := file.For(instance); !slices.Equal(got, set) {
				t.Errorf("%s: %s has %v, want %v", name, instance, got, set)
			}
		}
	}
}

func TestFaultsAreNamedWithTheirLine(t *testing.T) {
	for text, want := range map[string]string{
		"":                                  "no features found",
		"a\nb\n":                            "no features found",
		"instance,x\n":                      "f.csv:1: there is a header but no instance",
		"a,1,2\nb,3,4\n":                    "f.csv:1: this row holds values",
		"instance,x,X\na,1,2\n":             "f.csv:1: two columns are named",
		"instance,x\na,1\nb,2,3\nc,4\n":     "f.csv:3: 3 fields",
		"instance,x\na,1\na,2\n":            "f.csv:3: \"a\" has other values in line 2",
		"instance,x\na,1\n,2\n":             "f.csv:3: the first column is empty",
		"instance;x\na;1,234\n":             "f.csv:2: x is \"1,234\", and nothing shows",
		"instance\tx\na\t12.000\n":          "f.csv:2: x is \"12.000\", and nothing shows",
		"instance,x\na,\"1,234\"\n":         "f.csv:2: x is \"1,234\", and nothing shows",
		"instance;x\na;0,5\nb;0.5\n":        "f.csv:3: x is \"0.5\", with another decimal mark",
		"instance;x;y;z\na;0,5;0.5;1.200\n": "f.csv:2: z is \"1.200\", and nothing shows",
		"instance,x\na,1\n\"b,2\nc,3\n":     "f.csv:3: a quote is never closed",
		"instance,x\na,1\nb,2\nc,3\nd,4\ne,5\nf,6\ng,7\nh,8\ni,9\nj,1O\n": "f.csv:11: x is \"1O\"",
	} {
		if _, err := parseCSV("f.csv", text); !input.IsBad(err) || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v, want %s", text, err, want)
		}
	}
}

func TestInstancesAreFoundByTheEndOfTheirPath(t *testing.T) {
	file, err := parseCSV("f.csv", "instance,row\ncut/h6.cnf,1\nclique\\h6.cnf,2\n/data/g125.17,3\ng125.18,4\nx.cnf,5\n")
	if err != nil {
		t.Fatal(err)
	}
	for instance, want := range map[string]float64{
		"/home/cut/h6.cnf.gz": 1, "./clique/h6.cnf": 2, "g125.17.cnf": 3, "g125.18": 4, "x": 5,
		"h6.cnf": 0, "x.wcnf": 0, "g125": 0,
	} {
		set, _ := file.For(instance)
		if got, _ := set.Number("row"); got != want {
			t.Errorf("%s got row %v, want %v", instance, got, want)
		}
	}
}

func TestARowIsNotLentToANamesake(t *testing.T) {
	file, err := parseCSV("f.csv", "instance,row\ncut/h6.cnf,1\nold/x.cnf,2\n")
	if err != nil {
		t.Fatal(err)
	}
	if _, found := file.ForAll([]string{"/a/clique/h6.cnf", "/a/cut/h6.cnf", "/new/x.cnf"}); !slices.Equal(found, []bool{false, true, true}) {
		t.Errorf("found %v", found)
	}
}

// Comparing each of these instances with each row would take minutes.
func TestManyInstancesOfOneName(t *testing.T) {
	const n = 30_000
	var text strings.Builder
	var names []string
	text.WriteString("instance,row\n")
	for i := range n {
		fmt.Fprintf(&text, "set/%d/problem.cnf,%[1]d\n", i)
		names = append(names, fmt.Sprintf("/data/set/%d/problem.cnf", 2*i))
	}
	file, err := parseCSV("f.csv", text.String())
	if err != nil {
		t.Fatal(err)
	}
	sets, found := file.ForAll(names)
	for i, set := range sets {
		if row, _ := set.Number("row"); found[i] != (2*i < n) || found[i] && row != float64(2*i) {
			t.Fatalf("%s has %v", names[i], set)
		}
	}
}

func TestSMACFeatureFile(t *testing.T) {
	file, err := ReadCSV(filepath.Join(testenv.Shared(t, "corpus/smac/instances"), "automl_SMAC3_features.txt"))
	if err != nil {
		t.Fatal(err)
	}
	if names := file.Names(); names[0] != "nvarsOrig" || len(names) < 50 {
		t.Errorf("names = %v", names)
	}
	for _, e := range file.byPath {
		if set := e.set; len(set) != len(file.Names()) || slices.ContainsFunc(set, Value.IsText) {
			t.Errorf("line %d has %v", e.line, set)
		}
	}
}

func TestNumbersSurviveAnyDelimiterAndDecimalMark(t *testing.T) {
	property.Check(t, func(t *rapid.T) {
		numbers := rapid.SliceOfN(rapid.IntRange(-1e8, 1e8), 1, 20).Draw(t, "hundredths")
		style := rapid.SampledFrom([]string{",.", ";,", ";.", "\t,", "\t.", "|."}).Draw(t, "style")
		text := "instance" + style[:1] + "x\n"
		for i, n := range numbers {
			text += fmt.Sprintf("i%d%s%s\n", i, style[:1], strings.Replace(fmt.Sprintf("%.2f", float64(n)/100), ".", style[1:], 1))
		}
		file, err := parseCSV("f.csv", text)
		if err != nil {
			t.Fatal(err)
		}
		for i, n := range numbers {
			set, _ := file.For(fmt.Sprint("i", i))
			if got, ok := set.Number("x"); !ok || got != float64(n)/100 {
				t.Fatalf("%q: row %d has %v", text, i, set)
			}
		}
	})
}

func FuzzCSV(f *testing.F) {
	f.Add("instance,x,kind\na,1,b\n")
	f.Add("Title;;\n;instance;x\n1;a;1,5\n2;b;inf\n")
	f.Fuzz(func(t *testing.T, text string) {
		file, err := parseCSV("f.csv", text)
		if err != nil {
			if !input.IsBad(err) {
				t.Fatal(err)
			}
			return
		}
		set, _ := file.For("a")
		if _, err := json.Marshal(set); err != nil {
			t.Fatal(err)
		}
	})
}
