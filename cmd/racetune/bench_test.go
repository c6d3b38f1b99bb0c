package main_test

import (
	"encoding/csv"
	"encoding/json"
	"math"
	"os/exec"
	"slices"
	"strconv"
	"strings"
	"testing"
)

func (s *site) output(command string) []byte {
	s.t.Helper()
	cmd := exec.Command("racetune", strings.Fields(command)...)
	cmd.Dir = s.dir
	out, err := cmd.Output()
	check(s.t, err)
	return out
}

type benchCell struct {
	Name                    string
	Instances, Best, Solved int
	Score, PAR              float64
}

// A listedRun is a line of `racetune runs`. Its cost is infinite if it has none.
type listedRun struct {
	solver, class, instance string
	cost, effort            float64
}

func (s *site) listedRuns(dir string) (runs []listedRun) {
	lines, err := csv.NewReader(strings.NewReader(string(s.output("runs " + dir)))).ReadAll()
	check(s.t, err)
	for _, line := range lines[1:] {
		get := func(column string) string { return line[slices.Index(lines[0], column)] }
		r := listedRun{solver: get("solver"), class: get("class"), instance: get("instance"), cost: math.Inf(1)}
		if get("status") == "ok" {
			r.cost, _ = strconv.ParseFloat(get("value"), 64)
			r.effort, _ = strconv.ParseFloat(get("effort"), 64)
		}
		if get("stale") == "false" {
			runs = append(runs, r)
		}
	}
	return runs
}

// recount works out a solver's cell for a class, or for all if that is "".
func recount(runs []listedRun, solver, class string, cutoff float64) benchCell {
	lowest, own := map[string]float64{}, map[string][]listedRun{}
	for _, r := range runs {
		if known, ok := lowest[r.instance]; !ok || r.cost < known {
			lowest[r.instance] = r.cost
		}
		if r.solver == solver && (class == "" || r.class == class) {
			own[r.instance] = append(own[r.instance], r)
		}
	}
	c := benchCell{Name: class, Instances: len(own)}
	for instance, runs := range own {
		best, share := math.Inf(1), 1/float64(len(own)*len(runs))
		for _, r := range runs {
			best = min(best, r.cost)
			if !math.IsInf(r.cost, 1) {
				c.Score += share * (lowest[instance] + 1) / (r.cost + 1)
			}
			if r.cost == lowest[instance] && !math.IsInf(r.cost, 1) {
				c.PAR += share * r.effort
			} else {
				c.PAR += share * 10 * cutoff
			}
		}
		if !math.IsInf(best, 1) {
			if c.Solved++; best == lowest[instance] {
				c.Best++
			}
		}
	}
	return c
}

func TestBenchEqualsARecountFromRuns(t *testing.T) {
	t.Parallel()
	s := newSite(t)
	s.start("generate ksat --variables 60 --ratio 8 --max-weight 10 --count 5 --out in/soft").exits(0)
	s.start("generate ksat --variables 60 --ratio 8 --hard 240 --planted --count 5 --out in/partial").exits(0)
	s.start("bench in --solvers novelty,ccls --seeds 4 --cutoff 150flips --out results").exits(0)
	var document struct {
		Solvers []struct {
			Name   string
			Total  benchCell
			Groups []benchCell
		}
	}
	check(t, json.Unmarshal(s.output("bench in --solvers ccls,paper,irots,walksat --seeds 3 --out results --json"), &document))
	runs, counts := s.listedRuns("results"), map[int]bool{}
	for _, solver := range document.Solvers {
		for _, got := range append(solver.Groups, solver.Total) {
			want := recount(runs, solver.Name, got.Name, 150)
			if got.Instances != want.Instances || got.Best != want.Best || got.Solved != want.Solved || math.Abs(got.Score-want.Score)+math.Abs(got.PAR-want.PAR) > 1e-9 {
				t.Errorf("%s: got %+v, want %+v", solver.Name, got, want)
			}
			counts[got.Best] = true
		}
	}
	if len(runs) != 4*10*3 || len(counts) < 3 || !slices.ContainsFunc(runs, func(r listedRun) bool { return math.IsInf(r.cost, 1) }) {
		t.Errorf("%d runs and the counts %v are too plain to tell anything", len(runs), counts)
	}
}

func TestAKilledBenchGoesOnWithItsRemoteWorker(t *testing.T) {
	t.Parallel()
	s := newToySite(t)
	const bench = "bench toy.yaml --solvers local,default --seeds 3 --out "
	s.start(bench + "here").exits(0)
	s.write("calls", "")
	s.hold()
	coordinator := s.start(bench + "there --workers 0 --listen 127.0.0.1:0")
	coordinator.says("workers join at")
	worker := s.start("worker there --workers 2")
	s.awaitHeld(1)
	coordinator.kill()
	s.release()
	s.start("resume there --workers 0").exits(0, "Going on with --listen")
	worker.exits(0)
	got, want := s.storedRuns("there"), s.storedRuns("here")
	if slices.Sort(got); len(got) != 2*8*3 || !slices.Equal(got, slices.Sorted(slices.Values(want))) {
		t.Errorf("the %d runs are not the %d of an undisturbed study", len(got), len(want))
	}
}
