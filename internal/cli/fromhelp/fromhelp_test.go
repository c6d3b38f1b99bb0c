package fromhelp

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"racetune/internal/base/input"
	"racetune/internal/dev/testenv/property"
	"racetune/internal/scenario"
)

type testingT interface{ Fatalf(string, ...any) }

// convert returns the scenario for a help text, after checking that it loads.
func convert(t testingT, dir, help string) (string, error) {
	request := Request{HelpFile: filepath.Join(dir, "help.txt"), Command: "sh", Instances: filepath.Join(dir, "help.txt")}
	if err := os.WriteFile(request.HelpFile, []byte(help), 0o600); err != nil {
		t.Fatalf("%v", err)
	}
	text, err := scenarioText(request, dir)
	if err != nil {
		return "", err
	}
	path := filepath.Join(dir, "s.yaml")
	if err = scenario.Write(path, text, true); err == nil {
		_, err = scenario.Load(path, "")
	}
	if err != nil {
		t.Fatalf("%v\n%s", err, text)
	}
	return string(text), nil
}

func TestEachStyle(t *testing.T) {
	for name, c := range map[string]struct{ help, want string }{
		"kissat": {`usage: solver [ <option> ... ] [ <dimacs> ]
  -n                   do not print satisfying assignment
  --sat                aim at satisfiable formulas
  --time=<seconds>     time limit
  --probe=<bool>       look for failed literals [true]
  --probeint=0...      pause between two looks [1e2]
  --period=1..2^30     longest pause [2^20]
  --bound=-1..2e6      most new clauses [16]
  --phase=0..2         which phase [1]
  --decay=500..1e3     per mille [950]
  --seed=0...          where chance starts [0]
  --binary=bool        write a binary proof [true]
`, `command: sh --seed={seed} {params} {formula}
spelling: "--{name}={value}"
result: sat
  probe: {type: boolean, default: true}
  probeint: {type: integer, range: [0, 10000], log: true, default: 100, when: probe == true} # guessed range
  period: {type: integer, range: [1, 1073741824], log: true, default: 1048576}
  bound: {type: integer, range: [0, 2000000], log: true, default: 16} # guessed range
  phase: {values: [0, 1, 2], default: 1}
  decay: {type: integer, range: [500, 1000], default: 950}`},
		"minisat": {`CORE OPTIONS:
  -luby, -no-luby                 (default: on)

        Restart by the Luby sequence
  -model, -no-model               (default: off)
  -certified, -no-certified       (default: off)
  -K         = <double> (   0 ..    1) (default: 0.8)
  -rnd-seed  = <double> (   0 ..  inf) (default: 9.16483e+07)
  -grow      = <int32>  [imin .. imax] (default: 0)
  -cpu-lim   = <int32>  [   0 .. imax] (default: 2147483647)
  -vv        = <int32>  [   1 .. imax] (default: 10000)
  -dimacs    = <string>
`, `command: sh -rnd-seed={seed} {params} {formula}
spelling: "-{name}={value}"
result: cputime
exit_codes: [10, 20]
  luby: {type: boolean, default: true, spelling: {true: -luby, false: -no-luby}}
  K: {type: real, range: [0.008, 0.998], default: 0.8}
  grow: {type: integer, range: [0, 100], log: true, default: 0} # guessed range`},
		"boost": {`Options:
  -h [ --help ]                 this text
  -i [ --input-file ] arg       the problem
  -t [ --threads ] arg (=1)     how many
  -m [ --mult ] arg (=1)        multiplier of all efforts
  --tern arg (=1)               resolve ternary clauses
  --share arg (=0.10000000000000001)
                                of the time;
                                -1 is never
  --level [=arg(=2)] (=5)       from [0-10]
  --restart arg                 {geom, luby} policy
  --maxconfl arg (=100)         stop after so many
`, `command: sh {params} --input-file {instance}
spelling: "--{name} {value}"
result: cputime
  mult: {type: integer, range: [1, 10], default: 1} # guessed range
  tern: {values: [0, 1], default: 1} # guessed range
  share: {type: real, range: [0.01, 1], log: true, default: 0.1} # guessed range
  level: {type: integer, range: [0, 10], default: 5, spelling: "--{name}={value}"}
  restart: {values: [geom, luby, unset], default: unset, spelling: {unset: ""}}`},
		"argparse": {`usage: anneal.py [-h] [--seed SEED]
options:
  -h, --help            show this help message and exit
  --seed SEED           (default: 0)
  -a ALPHA, --alpha ALPHA
                        cooling, in (0, 1) (default:
                        0.5)
  -t, --temp TEMP       at the start (default: 10.0)
  --move {swap,2-opt,null}
                        neighbourhood (default: null)
  --greedy              never go uphill (default: False)
  --tabu, --no-tabu     keep a list (default: True)
  --max_iterations N    (default: 100)
  --layers N [N ...]    sizes (default: [1, 2])
  --log-file F          (default: run.log)
`, `command: sh --seed {seed} {params}
spelling: "--{name} {value}"
result: cputime
  alpha: {type: real, range: [0.005, 0.995], default: 0.5}
  temp: {type: real, range: [1, 100], log: true, default: 10} # guessed range
  move: {values: [swap, 2-opt, "null"], default: "null"}
  greedy: {type: boolean, default: false, spelling: {true: --greedy, false: ""}}
  tabu: {type: boolean, default: true, spelling: {true: --tabu, false: --no-tabu}}`},
	} {
		text, err := convert(t, t.TempDir(), c.help)
		var got []string
		for line := range strings.SplitSeq(text, "\n") {
			switch key, _, _ := strings.Cut(strings.TrimSpace(line), ":"); key {
			case "", "version", "instances", "cutoff", "budget", "parameters":
			default:
				if key[0] != '#' {
					got = append(got, line)
				}
			}
		}
		if strings.Join(got, "\n") != c.want {
			t.Errorf("%s: %v\n%s", name, err, strings.Join(got, "\n"))
		}
	}
}

func TestAnyHelpGivesAScenarioThatLoads(t *testing.T) {
	dir := t.TempDir()
	property.Check(t, func(t *rapid.T) {
		pick := func(from ...string) string { return rapid.SampledFrom(from).Draw(t, "piece") }
		n := func() string { return pick("0", "1", "-1", "-7", "3", "0.5", "1e-9", "2e9", "4e12", "2^62", "1.0") }
		help := ""
		for range rapid.IntRange(1, 5).Draw(t, "options") {
			name := pick("a", "ab", "a-b", "a.b", "null", "true", "if", "seed", "no-a", "in")
			help += "  " + pick(
				"--"+name+"="+pick("bool", n()+".."+n())+"  x: #y ["+pick(n(), "true")+"]",
				"-"+name+" = <"+pick("double", "int32")+"> "+pick("(", "[")+n()+" .. "+pick(n(), "inf")+pick(")", "]")+" (default: "+n()+")",
				"--"+name+" arg (="+pick(n(), "a: b", `"`)+")  "+pick("", "{x, y}", "["+n()+"-"+n()+"]"),
				"-"+name+" "+pick("", "X", "{1,1,~}", "{unset,b}")+"  'text\u2028 "+pick("", "(default: "+n()+")"),
				"-"+name+", -no-"+name+"  (default: "+pick("on", "?")+")",
			) + "\n"
		}
		if _, err := convert(t, dir, help); err != nil && !input.IsBad(err) {
			t.Fatal(err)
		}
	})
}
