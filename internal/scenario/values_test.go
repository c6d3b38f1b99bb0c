package scenario

import (
	"encoding/json"
	"errors"
	"reflect"
	"testing"
	"time"

	"github.com/kballard/go-shellquote"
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

// A study stores its options as JSON, and its report gives them as a command.
func TestOptionsReadBack(t *testing.T) {
	var given, stored, typed Options
	err := given.Flags().Parse([]string{
		"--families=ccls,satlike", "--kind=SAT", "--cutoff=10k flips", "--test-cutoff=250ms", "--objective=time", "--best-known=a b.csv",
		"--budget=1.5h", "--classes=folders", "--max-rows=3", "--features=f.csv", "--test=a,b", "--test=-c", "--holdout=folder:x,y",
		"--test-seeds=2", "--start=paper", "--strategy=race", "--capping=off", "--depends=bin", "--window=7", "--seed=0",
	})
	if err != nil {
		t.Fatal(err)
	}
	text, err := json.Marshal(given)
	if err := errors.Join(err, json.Unmarshal(text, &stored)); err != nil || !reflect.DeepEqual(given, stored) {
		t.Errorf("%s read back as %+v, %v", text, stored, err)
	}
	words, err := shellquote.Split(given.Command())
	if err := errors.Join(err, typed.Flags().Parse(words)); err != nil || !reflect.DeepEqual(given, typed) {
		t.Errorf("%s read back as %+v, %v", given.Command(), typed, err)
	}
}
