package study

import (
	"bytes"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"strings"
	"sync"
	"testing"

	"pgregory.net/rapid"

	"racetune/internal/base/input"
	"racetune/internal/dev/testenv/property"
	"racetune/internal/objective"
	"racetune/internal/run"
	"racetune/space"
	"racetune/tuner"
)

func sampleRun(n int) Run {
	return Run{
		Phase: Tuning, Trial: n, Target: "solver", Instance: fmt.Sprintf("i%d.cnf", n%7), InstanceDigest: "abc",
		Config: []space.Setting{{Name: "p", Value: fmt.Sprint(n % 50)}}, Seed: uint64(n),
		Cutoff: run.Cutoff{Amount: 1000, Unit: run.Flips}, Result: objective.Result{Value: float64(n)},
	}
}

func check(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// filled returns an open study of n runs.
func filled(t testing.TB, dir string, n int) *Study {
	t.Helper()
	s, err := Create(dir)
	check(t, err)
	records := make([]record, n)
	for i := range records {
		records[i], err = encode(sampleRun(i))
		check(t, err)
	}
	check(t, s.insert(records))
	return s
}

func allRuns(t testing.TB, s *Study) []Run {
	t.Helper()
	var runs []Run
	for run, err := range s.Runs() {
		check(t, err)
		runs = append(runs, run)
	}
	return runs
}

func wantRuns(t *testing.T, open func(string) (*Study, error), dir string, want int) {
	t.Helper()
	s, err := open(dir)
	check(t, err)
	defer s.Close()
	if got := len(allRuns(t, s)); got != want {
		t.Fatalf("%d runs, want %d", got, want)
	}
}

func wantError(t *testing.T, err error, bad bool, words string) {
	t.Helper()
	if err == nil || input.IsBad(err) != bad || !strings.Contains(err.Error(), words) {
		t.Fatalf("got %v, want an error with %q (bad input: %t)", err, words, bad)
	}
}

// contents describes every file in dir.
func contents(t *testing.T, dir string) map[string]string {
	t.Helper()
	entries, err := os.ReadDir(dir)
	check(t, err)
	files := map[string]string{}
	for _, entry := range entries {
		data, err := os.ReadFile(filepath.Join(dir, entry.Name()))
		check(t, err)
		files[entry.Name()] = string(data)
	}
	return files
}

func TestRunsComeBackAsStored(t *testing.T) {
	s := filled(t, t.TempDir(), 0)
	defer s.Close()
	number := rapid.OneOf(rapid.Float64(), rapid.SampledFrom([]float64{math.NaN(), math.Inf(1), math.Inf(-1)})).
		Filter(func(x float64) bool { return x != 0 || !math.Signbit(x) })
	large := rapid.OneOf(rapid.Uint64(), rapid.Just(uint64(math.MaxUint64)))
	property.Check(t, func(r *rapid.T) {
		want := Run{
			Phase: rapid.SampledFrom([]Phase{Tuning, Test}).Draw(r, "phase"), Stage: rapid.Int().Draw(r, "stage"),
			Config:   []space.Setting{{Name: rapid.String().Draw(r, "name"), Value: rapid.String().Draw(r, "value")}},
			Instance: string(rapid.SliceOf(rapid.Byte()).Draw(r, "instance")) + "'); DROP TABLE runs; --",
			Seed:     large.Draw(r, "seed"), Cap: number.Draw(r, "cap"),
			Cutoff: rapid.SampledFrom([]run.Cutoff{{}, {Amount: 0.001234, Unit: run.Seconds}, {Amount: 123456789012, Unit: run.Ticks}}).Draw(r, "cutoff"),
			Result: objective.Result{
				Status: rapid.SampledFrom([]objective.Status{objective.OK, objective.Capped, objective.Crashed}).Draw(r, "status"),
				Value:  number.Draw(r, "value"), Exact: large.Draw(r, "exact"), Note: rapid.String().Draw(r, "note"),
				Progress: rapid.SampledFrom([]objective.Progress{"", "1:5 2e-06:4"}).Draw(r, "progress"),
			},
		}
		check(t, s.Append(want))
		runs := allRuns(t, s)
		if got := runs[len(runs)-1]; fmt.Sprintf("%#v", got) != fmt.Sprintf("%#v", want) {
			r.Fatalf("stored %#v\nread   %#v", want, got)
		}
	})
}

func TestDocumentsAreReplaced(t *testing.T) {
	s := filled(t, t.TempDir(), 0)
	defer s.Close()
	if table, err := s.Table(); table != nil || err != nil {
		t.Fatalf("a new study has table %q, error %v", table, err)
	}
	check(t, s.SaveTable([]byte("old")))
	check(t, s.SaveTable([]byte("new")))
	check(t, s.SaveEvents([]Event{{Kind: tuner.Dropped, Run: 7}}))
	table, err := s.Table()
	check(t, err)
	events, err := s.Events()
	check(t, err)
	if !bytes.Equal(table, []byte("new")) || len(events) != 1 || events[0].Kind != tuner.Dropped || events[0].Run != 7 {
		t.Fatalf("table %q, events %v", table, events)
	}
}

func TestReadersWorkBesideConcurrentAppends(t *testing.T) {
	for _, network := range []bool{false, true} {
		t.Run(fmt.Sprint("network=", network), func(t *testing.T) {
			pretendNetwork(t, network)
			dir := t.TempDir()
			s := filled(t, dir, pageSize+10)
			reader, err := Read(dir)
			check(t, err)
			seen := 0
			for _, err := range reader.Runs() {
				check(t, err)
				if seen++; seen == 1 { // a reader that pauses must not hold up the writer
					appendConcurrently(t, s, 100)
				}
			}
			if later := len(allRuns(t, reader)); seen != pageSize+10 || later != seen+100 {
				t.Errorf("saw %d runs, then %d", seen, later)
			}
			if _, wal := contents(t, dir)[FileName+"-wal"]; wal == network {
				t.Errorf("write-ahead log in use: %t", wal)
			}
			check(t, reader.Close())
			check(t, s.Close())
			if files := contents(t, dir); len(files) != 1 {
				t.Errorf("a closed study is %d files", len(files))
			}
		})
	}
}

func appendConcurrently(t *testing.T, s *Study, n int) {
	var group sync.WaitGroup
	for i := range n {
		group.Go(func() {
			if err := s.Append(sampleRun(i)); err != nil {
				t.Error(err)
			}
		})
	}
	group.Wait()
}

func pretendNetwork(t *testing.T, network bool) {
	onNetwork = func(string) bool { return network }
	t.Cleanup(func() { onNetwork = isNetworkFileSystem })
}

func TestSecondWriterIsRefused(t *testing.T) {
	dir := t.TempDir()
	s := filled(t, dir, 3)
	_, err := Open(dir)
	wantError(t, err, true, fmt.Sprintf("another racetune (process %d", os.Getpid()))
	check(t, s.Close())
	wantRuns(t, Open, dir, 3)
	_, err = Create(dir)
	wantError(t, err, true, "already holds a study")
}

func TestFolderNamesStayNames(t *testing.T) {
	dir := filepath.Join(t.TempDir(), "a b?mode=memory#%41'é")
	check(t, filled(t, dir, 3).Close())
	wantRuns(t, Read, dir, 3)
	wantRuns(t, Read, filepath.Join(dir, FileName), 3)
	_, err := Read(filepath.Dir(dir))
	wantError(t, err, true, "holds no study.db")
	_, err = Open(dir + "x")
	wantError(t, err, true, "no such folder")
}

func BenchmarkAppend(b *testing.B) {
	s := filled(b, b.TempDir(), 0)
	defer s.Close()
	for i := 0; b.Loop(); i++ {
		check(b, s.Append(sampleRun(i)))
	}
}

func BenchmarkOpen100k(b *testing.B) {
	dir := b.TempDir()
	check(b, filled(b, dir, 100_000).Close())
	for b.Loop() {
		s, err := Open(dir)
		check(b, err)
		check(b, s.Close())
	}
}
