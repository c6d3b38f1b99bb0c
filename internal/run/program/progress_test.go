package program

import (
	"testing"

	"racetune/internal/objective"
)

func TestAProgramsOwnEffortDatesItsProgress(t *testing.T) {
	spec := Spec{Progress: `^step (?P<effort>\d+) best (?P<cost>\S+)$`}
	const script = `printf 'step 10 best 9\r\nstep 20 best 12\nstep 30 best 7\nstep 40 best %s\ncost %s\n'`
	for _, e := range []struct {
		last, result string
		maximise     bool
		want         objective.Progress
		effort       float64
	}{
		{"7", "7", false, "10:9 30:7", 30},
		{"1", "7", false, "10:9 30:7", 30}, // a claim that the result does not bear out
		{"8", "5", false, "10:9 30:7 40:5", 40},
		{"3", "12", true, "10:-9 20:-12", 20},
	} {
		got, err := Run(t.Context(), shell(spec, script+" "+e.last+" "+e.result), Call{Maximise: e.maximise})
		if err != nil || got.Progress != e.want || got.Effort != e.effort {
			t.Errorf("%+v: got %+v, %v", e, got, err)
		}
	}
}

func TestCostsAreDatedAsTheyArrive(t *testing.T) {
	const work = `i=0; while [ $i -lt 40000 ]; do i=$((i+1)); done; `
	call := Call{Formula: formula("p cnf 2 2\n1 0\n2 0\n")}
	got, err := Run(t.Context(), shell(Spec{Protocol: MaxSAT}, "echo o 2; "+work+"echo o 1; "+work+"echo v 10"), call)
	points := got.Progress.Points()
	if err != nil || len(points) != 2 || points[1] != (objective.Point{Effort: got.Effort, Value: 1}) || got.Effort >= got.Seconds {
		t.Errorf("got %+v, %v", got, err)
	}
	buffered, err := Run(t.Context(), shell(Spec{}, work+`printf 'cost 5\ncost 4\n'`), Call{})
	if points := buffered.Progress.Points(); err != nil || len(points) != 1 || points[0].Value != 4 || points[0].Effort == 0 || buffered.Effort != 0 {
		t.Errorf("got %+v, %v", buffered, err)
	}
	if plain, err := Run(t.Context(), shell(Spec{}, "echo cost 5"), Call{}); err != nil || plain.Progress != "" {
		t.Errorf("got %+v, %v", plain, err)
	}
}
