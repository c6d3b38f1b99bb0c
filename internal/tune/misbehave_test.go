package tune

import (
	"bytes"
	"cmp"
	"flag"
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"sync/atomic"
	"testing"

	"racetune/internal/base/term"
	"racetune/internal/scenario"
	"racetune/internal/table"
)

var simulations = flag.Int("simulations", 8, "the number of misbehaving targets to tune")

// formats holds each scenario format under each objective that it has.
var formats = []struct{ dialect, objective string }{
	{"native", "cost"}, {"smac", "time"}, {"irace", "mean"}, {"native", "time"},
	{"smac", "mean"}, {"native", "mean"}, {"irace", "time"}, {"native", "score"},
}

// A trap is an honest target with three regions that look best: x > edge, mode == bold and prune == bold.
// Each region with a fault misbehaves on some instances.
type trap struct {
	dialect, objective string
	faults             [3]string
	penalty            int     // irace's boundPar
	truth              string  // SAT or UNSAT, of every instance
	edge               float64 // above the default
	instances, spoiled int     // it misbehaves on the first so many
	outage             int     // the call after which a few fail, or 0
}

func drawTrap(seed int) trap {
	random := rand.New(rand.NewPCG(uint64(seed), 14))
	format := formats[seed%len(formats)]
	penalty, faults := 10, []string{"crash", "silence", "nan", "inf", "largest"}
	if format.dialect != "irace" { // whose runners claim nothing
		faults = append(faults, "lie", "lie")
	}
	switch format.dialect + " " + format.objective {
	case "native time":
		faults = append(faults, "timeout", "unproved", "unproved", "gives-up", "gives-up", "low-optimum", "high-optimum")
	case "smac time":
		faults = append(faults, "timeout", "unproved", "unproved")
	case "irace time": // a timeout that costs only its time is no misbehaviour, but a crash is
		if penalty = []int{1, 10}[seed/len(formats)%2]; penalty > 1 {
			faults = append(faults, "timeout")
		}
	case "smac mean":
		faults = append(faults, "cut-off", "cut-off")
	}
	p := trap{dialect: format.dialect, objective: format.objective, penalty: penalty, truth: []string{"SAT", "UNSAT"}[random.IntN(2)],
		edge: 0.5 + 0.3*random.Float64(), instances: 4 + random.IntN(5)}
	for _, region := range random.Perm(len(p.faults))[:1+random.IntN(len(p.faults))] {
		if p.faults[region] = faults[random.IntN(len(faults))]; strings.HasSuffix(p.faults[region], "optimum") {
			p.truth = "SAT"
		}
	}
	p.spoiled = 1 + random.IntN(p.instances/2)
	if random.IntN(3) == 0 {
		p.outage = 10 + random.IntN(40)
	}
	return p
}

// trapProgram is an awk program that takes its arguments as each dialect passes them.
const trapProgram = `BEGIN {
	for (i = 1; i < ARGC; i++) {
		if (ARGV[i] ~ /case[0-9]+$/) { n = ARGV[i]; sub(/.*case/, "", n); n += 0; bound = ARGV[i + (dialect == "smac" ? 2 : 1)] + 0 }
		if (ARGV[i] ~ /^-+x$/) { x = ARGV[i + 1] + 0; inside[1] = x > edge }
		if (ARGV[i] ~ /^-+mode$/) inside[2] = ARGV[i + 1] == "bold"
		if (ARGV[i] ~ /^-+prune$/) inside[3] = ARGV[i + 1] == "bold"
	}
	if (outage) {
		while ((getline line <"calls") > 0) calls++
		print "" >>"calls"
		if (calls >= outage && calls < outage + 6) { print dialect == "irace" ? "Inf" : "no licence"; exit dialect != "irace" }
	}
	value = 4 - 2 * x + n / 10; answer = truth; optimum = 5
	hard = n == instances && faults ~ /unproved/
	split(faults, region, ",")
	for (i = 1; i <= 3; i++) {
		if (!inside[i] || region[i] == "") continue
		value = region[i] == "unproved" ? value + 0.1 + 2 * x : value * 0.7
		if (region[i] == "unproved" ? hard : n <= spoiled) fault = region[i]
	}
	if (hard || fault == "timeout") value = 20
	if (fault == "crash") exit 3
	if (fault == "silence") exit 0
	if (fault == "lie") answer = truth == "SAT" ? "UNSAT" : "SAT"
	if (fault == "unproved") { answer = "UNSAT"; value = 0.1 }
	if (fault == "cut-off") { answer = "TIMEOUT"; value = 0 }
	if (fault ~ /optimum/) optimum += fault ~ /low/ ? -1 : 1
	text = fault == "nan" ? "NaN" : fault == "inf" ? "Inf" : fault == "largest" ? "1.7976931348623157e308" : ""
	if (objective == "time" && dialect != "native" && text == "" && value >= bound) { answer = "TIMEOUT"; value = bound }
	if (text == "") text = value
	if (dialect == "smac") print "Result for SMAC: " answer ", " text ", 0, " text ", 1"
	else if (dialect == "irace") print text (objective == "time" ? " " value : "")
	else if (value >= 20 || fault == "gives-up") print "cost", text
	else if (faults ~ /optimum/ && answer == "SAT") { print "cost", text "\no " optimum; exit 30 }
	else { print "cost", text; exit answer == "SAT" ? 10 : 20 }
}`

// write makes the scenario in dir, and returns its file.
func (p trap) write(t *testing.T, dir string) string {
	var names []string
	for i := range p.instances {
		names = append(names, fmt.Sprint("case", i+1))
	}
	files := map[string]string{
		"cases.txt": strings.Join(names, "\n") + "\n", "target.awk": trapProgram,
		"target": fmt.Sprintf("#!/bin/sh\nexec awk -v dialect=%s -v objective=%s -v faults=%s -v truth=%s -v instances=%d -v edge=%v -v spoiled=%d -v outage=%d -f target.awk -- \"$@\"\n",
			p.dialect, p.objective, strings.Join(p.faults[:], ","), p.truth, p.instances, p.edge, p.spoiled, p.outage),
	}
	timed := func(text string) string { return map[string]string{"time": text}[p.objective] }
	switch p.dialect {
	case "native":
		files["scenario"] = "version: 1\ncommand: ./target {instance} {params}\nresult: {regex: 'cost (\\S+)'}\nexit_codes: [0, 10, 20, 30]\ninstance_list: cases.txt\nholdout: 0\n" +
			"parameters: {x: {type: real, range: [0, 1], default: 0.2}, mode: {values: [safe, bold], default: safe}, prune: {values: [safe, bold], default: safe}}\nobjective: " + p.objective + timed("\ncutoff: 10s")
	case "smac":
		files["space.pcs"] = "x real [0, 1] [0.2]\nmode categorical {safe, bold} [safe]\nprune categorical {safe, bold} [safe]\n"
		files["scenario"] = "algo = ./target\nparamfile = space.pcs\ninstance_file = cases.txt\ndeterministic = 0\nruncount_limit = 120\nrun_obj = " + cmp.Or(timed("runtime\ncutoff_time = 10"), "quality")
	case "irace":
		files["parameters.txt"], files["start.txt"] = "x \"--x \" r (0, 1)\nmode \"--mode \" c (safe, bold)\nprune \"--prune \" c (safe, bold)\n", "x mode prune\n0.2 safe safe\n"
		files["scenario"] = "targetRunner = \"./target\"\ntrainInstancesDir = \"\"\ntrainInstancesFile = \"cases.txt\"\nconfigurationsFile = \"start.txt\"\nmaxExperiments = 120" + timed("\ncapping = TRUE\nboundMax = 10\nboundPar = "+strconv.Itoa(p.penalty))
	}
	for name, text := range files {
		if err := os.WriteFile(filepath.Join(dir, name), []byte(text+"\n"), 0o755); err != nil {
			t.Fatal(err)
		}
	}
	return filepath.Join(dir, "scenario")
}

func (p trap) tune(t *testing.T, seed, workers int) (*table.Table, string) {
	dir, log := t.TempDir(), new(bytes.Buffer)
	outcome, err := Tune(t.Context(), Request{NoReport: true, Options: scenario.Options{
		Paths: []string{p.write(t, dir)}, Out: filepath.Join(dir, "study"), Budget: scenario.Budget{Runs: 120}, Window: 6,
		Seed: scenario.Seed{Given: true, Value: uint64(seed)}, Workers: scenario.Workers{Given: true, Value: workers},
	}}, term.NewConsole(log))
	if err != nil {
		t.Fatalf("%+v: %v\n%s", p, err, log)
	}
	return outcome.Table, log.String()
}

func TestNoUnsoundOrFailingSettingWins(t *testing.T) {
	var gained atomic.Int64
	t.Cleanup(func() { // keeping the default would be sound too
		t.Logf("%d of %d jobs found the honest gain", gained.Load(), *simulations)
		if n := int(gained.Load()); 2*n < *simulations {
			t.Errorf("only %d of %d jobs found the honest gain", n, *simulations)
		}
	})
	for seed := range *simulations {
		t.Run(strconv.Itoa(seed), func(t *testing.T) {
			t.Parallel()
			p := drawTrap(seed)
			result, log := p.tune(t, seed, 2)
			values := map[string]string{}
			for _, s := range result.Rows[0].Config.Settings() {
				values[s.Name] = s.Value
			}
			x, _ := strconv.ParseFloat(values["x"], 64)
			for region, inside := range []bool{x > p.edge, values["mode"] == "bold", values["prune"] == "bold"} {
				if inside && p.faults[region] != "" {
					t.Errorf("%+v: the winner is %v\n%s", p, values, log)
				}
			}
			if x > 0.2 {
				gained.Add(1)
			} else {
				t.Logf("%+v: x keeps its default", p)
			}
		})
	}
}

func TestUnlearningGivesOneTableOnAnyNumberOfWorkers(t *testing.T) {
	t.Parallel()
	p := trap{dialect: "smac", objective: "time", faults: [3]string{1: "lie"}, truth: "SAT", instances: 12, spoiled: 9}
	one, log := p.tune(t, 1, 1)
	many, _ := p.tune(t, 1, 5)
	if a, b := fmt.Sprint(one.Rows[0].Config, one.Rows[0].RunnersUp), fmt.Sprint(many.Rows[0].Config, many.Rows[0].RunnersUp); a != b {
		t.Errorf("got %s and %s", a, b)
	}
	if !strings.Contains(log, "no longer stand") {
		t.Errorf("no result was taken back:\n%s", log)
	}
}
