package program

import (
	"strings"
	"testing"
	"time"

	"racetune/internal/objective"
	"racetune/internal/run"
	"racetune/internal/run/spell"
	"racetune/space"
)

func TestIraceJudgesByCost(t *testing.T) {
	par10, own := Spec{Protocol: Irace}, Spec{Protocol: Irace, OwnPenalty: true}
	capped, full := Call{Runtime: true, Request: limit(10, 4)}, Call{Runtime: true, Request: limit(10, 0)}
	aclib := Spec{Protocol: AClib, Tool: IraceTool, OwnPenalty: true}
	check(t, map[string]example{
		"cost at the cap":       {spec: par10, call: capped, script: "echo 4 3.99", status: objective.Capped, value: 4},
		"cost alone at the cap": {spec: par10, call: capped, script: "echo 4", status: objective.Capped, value: 4},
		"time at the cap":       {spec: par10, call: capped, script: "echo 3.99 4", status: objective.Capped, value: 4},
		"early failure":         {spec: par10, call: capped, script: "echo 10 0.1", status: objective.Timeout, value: 10},
		"own penalty":           {spec: own, call: full, script: "echo 100 10", value: 100},
		"own penalty, capped":   {spec: own, call: capped, script: "echo 40 4", value: 40},
		"own penalty, early":    {spec: own, call: capped, script: "echo 100 0.1", value: 100},
		"plain timeout":         {spec: own, call: full, script: "echo 10.02 10", status: objective.Timeout, value: 10},
		"a quality":             {spec: own, call: full, script: "echo -3 10", value: -3},
		"AClib's cost":          {spec: aclib, call: full, script: `echo 'Result of this algorithm run: {"status": "TIMEOUT", "cost": 100, "runtime": 10}'`, value: 100},
	})
}

func TestCrashCost(t *testing.T) {
	smac := Spec{Protocol: SMAC, CrashCost: new(0.75)}
	check(t, map[string]example{
		"crashed":   {spec: smac, script: "exit 1", value: 0.75, note: "cost_for_crash"},
		"succeeded": {spec: smac, script: "echo 'Result for SMAC: StatusType.SUCCESS, 1, 0, 0.5, 3'", value: 0.5},
	})
}

// A wrapper may wait for a container or a queue, and use many cores.
func TestWrappersMayWait(t *testing.T) {
	for protocol, least := range map[Protocol]time.Duration{Irace: time.Hour, SMAC: 10 * time.Second} {
		a := attempt{spec: &Spec{Protocol: protocol}, call: Call{Request: limit(1, 0)}}
		a.spec.noteDuration(time.Millisecond)
		if job := a.limits(); job.CPU > 0 || job.Wall < least || job.IdleFor > 0 && job.IdleFor < least {
			t.Errorf("%s: got the limits %+v", protocol, job)
		}
	}
}

func TestForeignCalls(t *testing.T) {
	t.Setenv("HOME", "/my home")
	s, err := space.New([]space.Param{
		{Name: "w", Kind: space.Categorical, Values: []string{"~/w"}}, {Name: "c", Kind: space.Categorical, Values: []string{"1"}},
	})
	if err != nil {
		t.Fatal(err)
	}
	config, _ := s.Parse(nil)
	call := Call{ConfigID: 3, Request: limit(5, 1.2), Input: run.Instance{Argument: "~/i", ID: "2t", Seeds: []string{"70", "71"}}}
	call.Config, call.Seed = config, 9
	switches := []spell.Switch{{Template: "{value}", Resplit: true}}
	for want, spec := range map[string]Spec{
		"~/i|0|1.2|2147483647|71|-c|1|-w|~/w":                             {Protocol: SMAC},
		"~/i|0|2|0|0|-w|~/w|-c|1":                                         {Protocol: SMAC, Tool: SMAC3Tool, Order: []string{"w", "c"}, Deterministic: true},
		"--instance|~/i|--cutoff|1.2|--seed|71|--config|-c|1|-w|~/w":      {Protocol: AClib},
		"3|2t|9|/my home/i|2|/my home/w|1":                                {Protocol: Irace, Switches: switches},
		"--cutoff|2|--instance|/my home/i|--seed|9|--config|/my home/w|1": {Protocol: AClib, Tool: IraceTool, Switches: switches},
	} {
		if got := strings.Join(spec.Command(call), "|"); got != want {
			t.Errorf("got  %s\nwant %s", got, want)
		}
	}
}
