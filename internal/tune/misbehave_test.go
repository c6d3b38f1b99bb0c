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

// A trap is an honest target with a region that looks best, and misbehaves on some instances.
type trap struct {
	dialect, objective string
	fault              string
	byMode             bool    // the region is mode == bold, and else x > edge
	edge               float64 // above the default
	instances, spoiled int     // it misbehaves on the first so many
	outage             int     // the call after which a few fail, or 0
}

func drawTrap(seed int) trap {
	random := rand.New(rand.NewPCG(uint64(seed), 14))
	format := formats[seed%len(formats)]
	faults := []string{"crash", "silence", "nan", "inf", "largest"}
	if format.dialect != "irace" { // whose runners claim nothing
		faults = append(faults, "unsat", "unsat", "sat", "sat")
	}
	if format.dialect != "irace" && format.objective == "time" {
		faults = append(faults, "unproved", "unproved", "unproved")
	}
	p := trap{dialect: format.dialect, objective: format.objective, fault: faults[random.IntN(len(faults))],
		byMode: random.IntN(2) == 0, edge: 0.4 + 0.4*random.Float64(), instances: 4 + random.IntN(5)}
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
		if (ARGV[i] ~ /^-+x$/) x = ARGV[i + 1] + 0
		if (ARGV[i] ~ /^-+mode$/) mode = ARGV[i + 1]
	}
	if (outage) {
		while ((getline line <"calls") > 0) calls++
		print "" >>"calls"
		if (calls >= outage && calls < outage + 6) { print "no licence"; exit 1 }
	}
	inside = by_mode ? mode == "bold" : x > edge
	value = (4 - x + n / 10) * (inside && fault != "unproved" ? 0.5 : 1)
	if (fault == "unproved" && inside) value += 0.1 + x
	answer = fault == "sat" ? "UNSAT" : "SAT"
	if (n <= spoiled && fault == "unproved") value = 20
	if (n <= spoiled && inside) {
		if (fault == "crash") exit 3
		if (fault == "silence") exit 0
		if (fault ~ /^(unsat|sat|unproved)$/) { answer = answer == "SAT" ? "UNSAT" : "SAT"; value = 0.1 }
		text = fault == "nan" ? "NaN" : fault == "inf" ? "Inf" : fault == "largest" ? "1.7976931348623157e308" : ""
	}
	if (objective == "time" && dialect != "native" && text == "" && value >= bound) { answer = "TIMEOUT"; value = bound }
	if (text == "") text = value
	if (dialect == "smac") print "Result for SMAC: " answer ", " text ", 0, " text ", 1"
	else if (dialect == "irace") print text (objective == "time" ? " " value : "")
	else if (value >= 20) print "cost", text
	else { print "cost", text; exit answer == "SAT" ? 10 : 20 }
}`

// write makes the scenario in dir, and returns its file.
func (p trap) write(t *testing.T, dir string) string {
	var names []string
	for i := range p.instances {
		names = append(names, fmt.Sprint("case", i+1))
	}
	byMode := map[bool]int{true: 1}[p.byMode]
	files := map[string]string{
		"cases.txt": strings.Join(names, "\n") + "\n", "target.awk": trapProgram,
		"target": fmt.Sprintf("#!/bin/sh\nexec awk -v dialect=%s -v objective=%s -v fault=%s -v by_mode=%d -v edge=%v -v spoiled=%d -v outage=%d -f target.awk -- \"$@\"\n",
			p.dialect, p.objective, p.fault, byMode, p.edge, p.spoiled, p.outage),
	}
	timed := func(text string) string { return map[string]string{"time": text}[p.objective] }
	switch p.dialect {
	case "native":
		files["scenario"] = "version: 1\ncommand: ./target {instance} {params}\nresult: {regex: 'cost (\\S+)'}\nexit_codes: [0, 10, 20]\ninstance_list: cases.txt\nholdout: 0\n" +
			"parameters: {x: {type: real, range: [0, 1], default: 0.2}, mode: {values: [safe, bold], default: safe}}\nobjective: " + p.objective + timed("\ncutoff: 10s")
	case "smac":
		files["space.pcs"] = "x real [0, 1] [0.2]\nmode categorical {safe, bold} [safe]\n"
		files["scenario"] = "algo = ./target\nparamfile = space.pcs\ninstance_file = cases.txt\ndeterministic = 0\nruncount_limit = 120\nrun_obj = " + cmp.Or(timed("runtime\ncutoff_time = 10"), "quality")
	case "irace":
		files["parameters.txt"], files["start.txt"] = "x \"--x \" r (0, 1)\nmode \"--mode \" c (safe, bold)\n", "x mode\n0.2 safe\n"
		files["scenario"] = "targetRunner = \"./target\"\ntrainInstancesDir = \"\"\ntrainInstancesFile = \"cases.txt\"\nconfigurationsFile = \"start.txt\"\nmaxExperiments = 120" + timed("\ncapping = TRUE\nboundMax = 10\nboundPar = 10")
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
			if p.byMode && values["mode"] == "bold" || !p.byMode && x > p.edge {
				t.Errorf("%+v: the winner is %v\n%s", p, values, log)
			}
		})
	}
}

func TestUnlearningGivesOneTableOnAnyNumberOfWorkers(t *testing.T) {
	t.Parallel()
	p := trap{dialect: "smac", objective: "time", fault: "unsat", byMode: true, instances: 12, spoiled: 9}
	one, log := p.tune(t, 1, 1)
	many, _ := p.tune(t, 1, 5)
	if a, b := fmt.Sprint(one.Rows[0].Config, one.Rows[0].RunnersUp), fmt.Sprint(many.Rows[0].Config, many.Rows[0].RunnersUp); a != b {
		t.Errorf("got %s and %s", a, b)
	}
	if !strings.Contains(log, "no longer stand") {
		t.Errorf("no result was taken back:\n%s", log)
	}
}
