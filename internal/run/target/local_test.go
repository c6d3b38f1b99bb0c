package target

import (
	"bytes"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"testing"

	"golang.org/x/sync/errgroup"

	"racetune/instances/generate"
	"racetune/internal/base/input"
	"racetune/internal/objective"
	"racetune/internal/run"
	"racetune/solvers"
	"racetune/space"
)

// builtinSpec writes some formulas, and returns their Spec with a request for CCLS on the first.
func builtinSpec(t *testing.T, count int) (*Spec, run.Request) {
	t.Helper()
	ccls, _ := solvers.Find("ccls")
	joint, err := space.Union(space.Family{Name: ccls.Name, Space: ccls.Space()})
	if err != nil {
		t.Fatal(err)
	}
	spec, dir := &Spec{Space: joint}, t.TempDir()
	for i := range count {
		formula, _ := generate.KSAT{Variables: 200, Clauses: 2000, K: 3}.Generate(uint64(i))
		var text bytes.Buffer
		path := filepath.Join(dir, fmt.Sprint(i))
		if err := formula.Write(&text); err != nil || os.WriteFile(path, text.Bytes(), 0o644) != nil {
			t.Fatal("cannot write", path)
		}
		spec.Instances = append(spec.Instances, run.Instance{Path: path, Digest: formula.Digest(), Formula: true})
	}
	config, _ := joint.Default()
	return spec, run.Request{Trial: run.Trial{Config: config, Seed: 1}, Cutoff: run.Cutoff{Amount: 200, Unit: run.Flips}}
}

func TestLittleMemoryChangesOnlyHowOftenFilesAreRead(t *testing.T) {
	const files, rounds = 6, 20
	spec, request := builtinSpec(t, files)
	var requests []run.Request
	for i := range files * rounds {
		request.Instance, request.Seed = i%files, uint64(i)
		requests = append(requests, request)
	}
	run := func(memory int64) ([]float64, *Cache) {
		cache := NewCache(memory)
		for _, in := range spec.Instances {
			if _, err := cache.Formula(t.Context(), in.Path); err != nil {
				t.Fatal(err)
			}
		}
		var group errgroup.Group
		costs, local := make([]float64, len(requests)), Open(spec, cache, 2)
		for i, request := range requests {
			group.Go(func() error {
				result, err := local.Run(t.Context(), request)
				costs[i] = result.Value
				return err
			})
		}
		if err := group.Wait(); err != nil {
			t.Fatal(err)
		}
		return costs, cache
	}
	want, roomy := run(0)
	got, tight := run(1)
	if !slices.Equal(got, want) {
		t.Errorf("costs %v, want %v", got, want)
	}
	if roomy.loads != files || tight.loads <= files || len(tight.entries) != 1 {
		t.Errorf("%d reads with room; %d reads and %d formulas kept without", roomy.loads, tight.loads, len(tight.entries))
	}
}

func TestAChangedInstanceIsRefused(t *testing.T) {
	spec, request := builtinSpec(t, 2)
	spec.Instances[0].Path = spec.Instances[1].Path
	if _, err := Open(spec, NewCache(0), 1).Run(t.Context(), request); !input.IsBad(err) {
		t.Errorf("got %v", err)
	}
}

func TestAnUnfinishedRunIsABound(t *testing.T) {
	spec, request := builtinSpec(t, 1)
	spec.Runtime = true
	for limit, want := range map[float64]objective.Result{0: {Status: objective.Timeout, Value: 200}, 50: {Status: objective.Capped, Value: 50}} {
		request.Cap = limit
		got, err := Open(spec, NewCache(0), 1).Run(t.Context(), request)
		if err != nil || got.Status != want.Status || got.Value != want.Value {
			t.Errorf("cap %v: got %+v, %v", limit, got, err)
		}
	}
}
