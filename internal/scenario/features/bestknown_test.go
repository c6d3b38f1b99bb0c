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
	for _, text := range []string{
		"a.wcnf,18446744073709551613\nb.wcnf,\n",
		"# from the evaluation\r\na.wcnf   18446744073709551613\r\n",
		"Best costs\n\nBenchmark;BestCost\nset/a.wcnf;18446744073709551613\nb.wcnf;-\n",
		"file\tvariables\tbest_cost\tcost_source\nset/a.wcnf.gz\t12\t18446744073709551613\tproved\nb.wcnf\t7\t-\t-\n",
	} {
		best, err := readBestKnownText(t, text)
		if err != nil {
			t.Errorf("%q: %v", text, err)
			continue
		}
		cost, _ := best.For("/data/set/a.wcnf")
		if _, known := best.For("b.wcnf"); cost != 18446744073709551613 || known {
			t.Errorf("%q: a costs %d, and b is known: %v", text, cost, known)
		}
	}
}

func TestBestKnownNamesABadCost(t *testing.T) {
	if _, err := readBestKnownText(t, "instance,best\na,none yet\n"); err == nil || !strings.Contains(err.Error(), "best.csv:2: ") {
		t.Errorf("got %v", err)
	}
}

func TestUnknownCostIsNotTakenFromANamesake(t *testing.T) {
	path := filepath.Join(t.TempDir(), "best.csv")
	if err := os.WriteFile(path, []byte("file,cost\ncut/h8.wcnf,-\nclique/h8.wcnf,128\n"), 0o644); err != nil {
		t.Fatal(err)
	}
	best, err := ReadBestKnown(path)
	if err != nil {
		t.Fatal(err)
	}
	if cost, ok := best.For("data/cut/h8.wcnf"); ok {
		t.Errorf("an unknown cost became %d", cost)
	}
	if cost, _ := best.For("data/clique/h8.wcnf"); cost != 128 {
		t.Errorf("the known cost became %d", cost)
	}
}
