package features

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
)

func readBestKnownText(t *testing.T, text string) (*BestKnown, error) {
	t.Helper()
	path := filepath.Join(t.TempDir(), "best.csv")
	if err := os.WriteFile(path, []byte(text), 0o644); err != nil {
		t.Fatal(err)
	}
	return ReadBestKnown(path)
}

func TestBestKnownCostsAreExactInAnyLayout(t *testing.T) {
	const large = "18446744073709551613"
	for text, want := range map[string]string{
		"a.wcnf," + large + "\nb.wcnf,\n":                                          large,
		"b.wcnf,\na.wcnf,7\n":                                                      "7",
		"# from the evaluation\r\na.wcnf   " + large + "\r\n":                      large,
		"Best costs\n\nBenchmark;Score\nset/a.wcnf;" + large + "\nb.wcnf;-\n":      large,
		"file\tsize\tbest_cost\tcost\nset/a.wcnf.gz\t12\t7\t9\nb.wcnf\t7\t-1\t-\n": "7",
		",instance,best\n0,a.wcnf,12.0\n":                                          "12",
		"family,instance,best\ntiny,a.wcnf,12\n":                                   "12",
		"instance,cost,optimal\na.wcnf,40000,1\n":                                  "40000",
		"instance,vars,clauses,UB\na.wcnf,30,240,40000\n":                          "40000",
		"instance,time_to_best,best_cost\na.wcnf,12,40000\n":                       "40000",
		"instance;best\na.wcnf;12.000\nc.wcnf;1.000.000\n":                         "12000",
		"instance;best\na.wcnf;0,25\n":                                             "0.25",
		"file,cost\nset/b.wcnf,-\nother/b.wcnf,128\na.wcnf,1\n":                    "1",
	} {
		best, err := readBestKnownText(t, text)
		if err != nil {
			t.Errorf("%q: %v", text, err)
			continue
		}
		if costs := best.ForAll([]string{"/data/set/a.wcnf", "/data/set/b.wcnf"}); costs[0] == nil || costs[0].String() != want || costs[1] != nil {
			t.Errorf("%q: the costs are %v", text, costs)
		}
	}
}

func TestBestKnownGuessesNothing(t *testing.T) {
	for text, want := range map[string]string{
		"instance,best\na,none yet\n":       "best.csv:2: best is \"none yet\"",
		"instance;best\na;12.000\nb;140\n":  "best.csv:2: best is \"12.000\", and nothing shows",
		"instance,vars,score\na,30,40000\n": "best.csv:1: cannot tell which column",
		"instance,cost,opt\na,40000,1\n":    "best.csv:1: cannot tell which column",
		"a,30,40000\nb,31,50000\n":          "best.csv:1: cannot tell which column",
		"a\nb\n":                            "no costs found",
	} {
		if _, err := readBestKnownText(t, text); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v", text, err)
		}
	}
}
