package main

import (
	_ "embed"
	"encoding/json"
	"fmt"
	"os"
	"path/filepath"
	"strconv"
	"strings"

	"racetune/internal/dev/bench/arena/iracefile"
	"racetune/internal/dev/bench/peers"
	"racetune/space"
)

func (s settings) askRacetune(t *task, dir string) (space.Config, error) {
	args := append([]string{"tune", "--json", "--classes", "none", "--holdout", "0", "--workers", "1",
		"--families", strings.Join(t.space.Params()[0].Values, ","), "--cutoff", fmt.Sprint(s.ticks, "ticks"),
		"--budget", strconv.Itoa(s.runs), "--seed", strconv.Itoa(t.seed), "--out", filepath.Join(dir, "out")}, t.train...)
	text, err := peers.Output(s.racetune, args...)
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
		"tune.R": iraceScript, "parameters.txt": iracefile.Parameters(t.space),
		"starts.txt": iracefile.Configurations(t.space, t.starts...), "instances.txt": strings.Join(t.train, "\n") + "\n",
	} {
		if err := os.WriteFile(filepath.Join(dir, name), []byte(text), 0o644); err != nil {
			return space.Config{}, err
		}
	}
	text, err := peers.Output(s.rscript, filepath.Join(dir, "tune.R"), dir, s.racetune, fmt.Sprint(s.ticks), strconv.Itoa(s.runs), strconv.Itoa(t.seed))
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
