package main

import (
	"bytes"
	_ "embed"
	"encoding/json"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"

	"racetune/space"
)

func (s settings) askRacetune(t *task, dir string) (space.Config, error) {
	args := append([]string{"tune", "--json", "--classes", "none", "--holdout", "0", "--workers", "1",
		"--families", strings.Join(t.space.Params()[0].Values, ","), "--cutoff", fmt.Sprint(s.ticks, "ticks"),
		"--budget", strconv.Itoa(s.runs), "--seed", strconv.Itoa(t.seed), "--out", filepath.Join(dir, "out")}, t.train...)
	text, err := output(s.racetune, args...)
	if err != nil {
		return space.Config{}, err
	}
	var answer struct {
		Rows []struct{ Config map[string]json.RawMessage }
	}
	if err := json.Unmarshal(text, &answer); err != nil || len(answer.Rows) != 1 {
		return space.Config{}, fmt.Errorf("want one row, got %s", text)
	}
	config := answer.Rows[0].Config
	family := strings.Trim(string(config["family"]), `"`)
	var settings []space.Setting
	for name, value := range config {
		if name != "family" {
			name = family + "." + name
		}
		settings = append(settings, space.Setting{Name: name, Value: strings.Trim(string(value), `"`)})
	}
	return t.space.Closest(settings)
}

//go:embed tune.R
var iraceScript string

func (s settings) askIrace(t *task, dir string) (space.Config, error) {
	for name, text := range map[string]string{
		"tune.R": iraceScript, "parameters.txt": parameterFile(t.space),
		"starts.txt": startsFile(t), "instances.txt": strings.Join(t.train, "\n") + "\n",
	} {
		if err := os.WriteFile(filepath.Join(dir, name), []byte(text), 0o644); err != nil {
			return space.Config{}, err
		}
	}
	text, err := output(s.rscript, filepath.Join(dir, "tune.R"), dir, s.racetune, fmt.Sprint(s.ticks), strconv.Itoa(s.runs), strconv.Itoa(t.seed))
	if err != nil {
		return space.Config{}, err
	}
	_, winner, _ := strings.Cut(string(text), "\nWINNER")
	var settings []space.Setting
	for _, word := range strings.Fields(winner) {
		name, value, _ := strings.Cut(word, "=")
		settings = append(settings, space.Setting{Name: name, Value: value})
	}
	if len(settings) == 0 {
		return space.Config{}, fmt.Errorf("irace named no winner:\n%s", text)
	}
	return t.space.Closest(settings)
}

// inR spells the built-in families' conditions as R does.
var inR = strings.NewReplacer("&&", "&", "||", "|", "== true", `== "true"`, "== false", `== "false"`, " in [", " %in% c(", "]", ")")

func parameterFile(s *space.Space) string {
	var b strings.Builder
	for _, p := range s.Params() {
		kind := map[space.Kind]string{space.Real: "r", space.Integer: "i", space.Categorical: "c", space.Boolean: "c", space.Ordinal: "o"}[p.Kind]
		domain := `"` + strings.Join(p.Values, `", "`) + `"`
		if p.Numeric() {
			domain = strconv.FormatFloat(p.Low, 'f', -1, 64) + ", " + strconv.FormatFloat(p.High, 'f', -1, 64)
		}
		if p.Log {
			kind += ",log"
		}
		fmt.Fprintf(&b, "%s \"--%s \" %s (%s)", identifier(p.Name), p.Name[strings.LastIndex(p.Name, ".")+1:], kind, domain)
		if p.When != "" {
			b.WriteString(" | " + identifier(inR.Replace(p.When)))
		}
		b.WriteByte('\n')
	}
	if rules := s.Forbidden(); len(rules) > 0 {
		fmt.Fprintf(&b, "[forbidden]\n%s\n", identifier(inR.Replace(strings.Join(rules, "\n"))))
	}
	return b.String() + "[global]\ndigits = 10\n"
}

// identifier hides the hyphen of a family's name from R; tune.R puts it back.
var identifier = strings.NewReplacer("`", "", "-walksat.", "__walksat.").Replace

func startsFile(t *task) string {
	lines := make([]string, len(t.starts)+1)
	for _, p := range t.space.Params() {
		lines[0] += identifier(p.Name) + " "
		for i, start := range t.starts {
			value := "NA"
			if start.Active(p.Name) {
				value = start.Text(p.Name)
			}
			lines[i+1] += value + " "
		}
	}
	return strings.Join(lines, "\n") + "\n"
}

func output(program string, args ...string) ([]byte, error) {
	var complaints bytes.Buffer
	cmd := exec.Command(program, args...)
	cmd.Stderr = &complaints
	text, err := cmd.Output()
	if err != nil {
		return nil, fmt.Errorf("%s: %w\n%s", program, err, &complaints)
	}
	return text, nil
}
