package program

import (
	"testing"

	"racetune/internal/objective"
	"racetune/internal/run"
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

func TestAnEnvelopeStopsARunByItsOwnCount(t *testing.T) {
	spec := Spec{Progress: `^step (?P<effort>\d+) best (?P<cost>\S+)$`}
	const lines = `printf 'step 10 best 9\nstep 20 best 8\nstep 30 best 7\nstep 100 best 1\n'; `
	for _, e := range []struct {
		envelope objective.Envelope
		end      string
		status   objective.Status
		value    float64
	}{
		{"12:9 25:7.5", "sleep 100", objective.Capped, 8},
		{"12:9 25:7.5", "echo cost 1", objective.Capped, 8}, // however quickly it ends
		{"12:9 25:7.5", "exit 1", objective.Capped, 8},
		{"12:9 25:8", "echo cost 1", objective.OK, 1},
		{"8:0", "echo cost 1", objective.OK, 1},  // it had printed nothing
		{"40:0", "echo cost 1", objective.OK, 1}, // the news came too late to save much
	} {
		got, err := Run(t.Context(), shell(spec, lines+e.end), Call{Request: run.Request{Trial: run.Trial{Envelope: e.envelope}}})
		if err != nil || got.Status != e.status || got.Value != e.value || e.status == objective.Capped && (got.Effort != 25 || got.Work != 30) {
			t.Errorf("%+v: got %+v, %v", e, got, err)
		}
	}
}

func TestAnEnvelopeStopsARunByItsTime(t *testing.T) {
	call := Call{Request: run.Request{Trial: run.Trial{Envelope: "0.25:4"}, Cutoff: run.Cutoff{Amount: 0.6, Unit: run.Seconds}}}
	got, err := Run(t.Context(), shell(Spec{}, "echo cost 6; echo cost 5; while :; do :; done"), call)
	if err != nil || got.Status != objective.Capped || got.Value != 5 || got.Seconds > 0.55 {
		t.Errorf("got %+v, %v", got, err)
	}
	buffered, err := Run(t.Context(), shell(Spec{}, "trap 'echo cost 6; echo cost 5; exit' TERM; while :; do :; done"), call)
	if err != nil || buffered.Status != objective.OK || buffered.Value != 5 {
		t.Errorf("got %+v, %v", buffered, err)
	}
}
