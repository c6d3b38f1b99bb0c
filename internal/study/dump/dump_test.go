package dump

import (
	"bytes"
	"encoding/json"
	"io"
	"math"
	"strings"
	"testing"

	"racetune/internal/objective"
	"racetune/internal/run"
	"racetune/internal/study"
	"racetune/space"
)

func check(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func dumped(t *testing.T, write func(io.Writer, *study.Study) error, setup *study.Setup, runs ...study.Run) string {
	s, err := study.Create(t.TempDir())
	check(t, err)
	defer s.Close()
	if setup != nil {
		check(t, s.SaveSetup(setup))
	}
	for _, run := range runs {
		check(t, s.Append(run))
	}
	var out bytes.Buffer
	check(t, write(&out, s))
	return out.String()
}

func awkward(t *testing.T) (*study.Setup, []study.Run) {
	s, err := space.New([]space.Param{
		{Name: "seed", Kind: space.Integer, Low: -9, High: 9},
		{Name: "mode", Kind: space.Categorical, Values: []string{"-1", "@x"}},
	})
	check(t, err)
	return &study.Setup{Space: s, Stale: []int{1}}, []study.Run{{
		Phase: study.Tuning, Instance: `=SUM(1,"2")`, Seed: 5, Cutoff: run.Cutoff{Amount: 2, Unit: run.Seconds},
		Config: []space.Setting{{Name: "seed", Value: "-3"}, {Name: "mode", Value: "-1"}},
		Result: objective.Result{Value: math.MaxUint64, Exact: math.MaxUint64 - 1, Seconds: 0.25},
	}, {
		Phase: study.Test, Instance: "b", Cap: 1.5, Config: []space.Setting{{Name: "mode", Value: "@x"}, {Name: "gone", Value: "1"}},
		Result: objective.Result{Status: objective.Crashed, Effort: math.Inf(1), Note: "-a\nb"},
	}}
}

func TestCSV(t *testing.T) {
	setup, runs := awkward(t)
	want := `run,phase,stage,stale,instance,seed,cutoff,cap,status,value,effort,seconds,note,target,instance_digest,config_id,class,role,solver,config.seed,config.mode,config.gone
1,tuning,0,false,"'=SUM(1,""2"")",5,2s,,ok,18446744073709551614,0,0.25,,,,cad0c9c40d41,,candidate,,-3,-1,
2,test,0,true,b,0,,1.5,crashed,,0,0,"'-a
b",,,cdd1bd83d114,,candidate,,,'@x,1
`
	if got := dumped(t, CSV, setup, runs...); got != want {
		t.Errorf("got\n%s\nwant\n%s", got, want)
	}
}

func TestJSON(t *testing.T) {
	setup, runs := awkward(t)
	lines := strings.Split(dumped(t, JSONLines, setup, runs...), "\n")
	if len(lines) != 3 || !json.Valid([]byte(lines[0])) || !json.Valid([]byte(lines[1])) {
		t.Fatalf("not two lines of JSON: %q", lines)
	}
	for i, parts := range [][]string{
		{`"instance":"=SUM(1,\"2\")"`, `"value":18446744073709551614`, `"config":{"seed":-3,"mode":"-1"}`},
		{`"stale":true`, `"value":null`, `"class":null`, `"note":"-a\nb"`},
	} {
		for _, part := range parts {
			if !strings.Contains(lines[i], part) {
				t.Errorf("%s lacks %s", lines[i], part)
			}
		}
	}
	for n := range 3 {
		var array []json.RawMessage
		if err := json.Unmarshal([]byte(dumped(t, JSON, nil, runs[:n]...)), &array); err != nil || len(array) != n {
			t.Errorf("an array of %d runs has %d: %v", n, len(array), err)
		}
	}
}

func TestMaximisedValuesGetTheirSignBack(t *testing.T) {
	got := dumped(t, JSONLines, &study.Setup{Maximise: true}, study.Run{Result: objective.Result{Value: -0.75}})
	if !strings.Contains(got, `"value":0.75`) {
		t.Error(got)
	}
}
