package problem

import (
	"reflect"
	"testing"
	"time"
)

func TestBudgetsAsPeopleTypeThem(t *testing.T) {
	for text, want := range map[string]Budget{
		"2000": {Runs: 2000}, "10k": {Runs: 1e4}, "1e6": {Runs: 1e6}, "100_000": {Runs: 1e5}, "500 runs": {Runs: 500},
		"10m": {Wall: 10 * time.Minute}, "90s": {Wall: 90 * time.Second}, "1.5h": {Wall: 90 * time.Minute}, "1h30m": {Wall: 90 * time.Minute},
	} {
		var got Budget
		if err := got.Set(text); err != nil || got != want {
			t.Errorf("%q: got %+v, %v", text, got, err)
		}
	}
	for _, text := range []string{"", "0", "0s", "-5", "2.5", "10M", "1e12", "lots"} {
		if got := new(Budget); got.Set(text) == nil {
			t.Errorf("%q: got %+v, want an error", text, got)
		}
	}
}

// A study stores its options as Words, and resume reads them back.
func TestWordsReadBack(t *testing.T) {
	var given, again Options
	err := given.Flags().Parse([]string{
		"--families=ccls,satlike", "--kind=SAT", "--cutoff=10k flips", "--test-cutoff=250ms", "--objective=time", "--best-known=a b.csv",
		"--budget=1.5h", "--classes=folders", "--max-rows=3", "--features=f.csv", "--test=a,b", "--test=-c", "--holdout=folder:x,y",
		"--test-seeds=2", "--start=paper", "--strategy=race", "--capping=off", "--depends=bin", "--window=7", "--seed=0",
	})
	if err != nil {
		t.Fatal(err)
	}
	if err := again.Flags().Parse(given.Words()); err != nil || !reflect.DeepEqual(given, again) {
		t.Errorf("%q read back as %+v, %v", given.Words(), again, err)
	}
}
