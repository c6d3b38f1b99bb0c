package configspace

import (
	"errors"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"racetune/internal/base/input"
	"racetune/internal/base/spacefile"
	"racetune/space"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

// ConfigSpace wrote both files and the samples.
func TestAgreesWithConfigSpace(t *testing.T) {
	for _, file := range []string{"testdata/space.json", "testdata/space.yaml"} {
		text := must(input.ReadText(file))
		s, notes, err := Parse(file, text)
		if err != nil || !Is(text) || len(notes) != 1 {
			t.Fatal(err, notes)
		}
		const defaults = "algo=walk effort=mid hi=10 lo=2 mode=fast size=2 a-luby=True bias=2 noise=0.01 deep=0.5"
		if got := must(s.Parse(nil)).String(); got != defaults {
			t.Errorf("%s: the defaults are %s", file, got)
		}
		free := must(space.New(s.Params()))
		for _, line := range spacefile.Lines(must(input.ReadText("testdata/samples.txt")), "") {
			words := strings.Fields(line)
			var settings []space.Setting
			var names []string
			for _, word := range words[1:] {
				name, value, _ := strings.Cut(word, "=")
				settings, names = append(settings, space.Setting{Name: name, Value: value}), append(names, name)
			}
			if _, err := s.Parse(settings); errors.Is(err, space.ErrForbidden) != (words[0] == "forbidden") {
				t.Errorf("%s: %s: got %v", file, line, err)
			}
			c := must(free.Parse(settings))
			if active := slices.DeleteFunc(Order(s), func(name string) bool { return !c.Active(name) }); !slices.Equal(active, names) {
				t.Errorf("%s: %s: we would pass %v", file, line, active)
			}
		}
	}
}

func TestOldVersions(t *testing.T) {
	s, _, err := Parse("old.json", `{
	"json_format_version": 0.2,
	"hyperparameters": [
		{"name": "step", "type": "uniform_float", "lower": 0.1, "upper": 0.5, "q": 0.1, "default": 0.30},
		{"name": "n", "type": "uniform_int", "lower": 1, "upper": 100, "log": true, "q": null},
		{"name": "c", "type": "categorical", "choices": ["x", "y"], "probabilities": [0.5, 0.5]},
		{"name": "d", "type": "unparametrized", "value": 7}
	],
	"conditions": [{"child": "c", "parent": "step", "type": "GT", "value": 0.3}, {"child": "d", "parent": "c", "type": "NEQ", "value": "x"}],
	"forbiddens": [{"type": "RELATION", "lambda": "LESS", "left": "n", "right": "d"}]}`)
	if err != nil {
		t.Fatal(err)
	}
	if got := must(s.Parse(nil)).String(); got != "step=0.3 n=10" {
		t.Errorf("the defaults are %s", got)
	}
	settings := []space.Setting{{Name: "step", Value: "0.5"}, {Name: "c", Value: "y"}, {Name: "n", Value: "6"}}
	if _, err := s.Parse(settings); !errors.Is(err, space.ErrForbidden) {
		t.Errorf("got %v", err)
	}
}

func TestFaultsNameTheirLine(t *testing.T) {
	const start = "hyperparameters:\n- {name: c, type: categorical, choices: [x, y]}\n"
	for rest, want := range map[string]string{
		"- {name: n, type: normal_float, mu: 0, sigma: 1}":         ":3: parameter n: it needs numbers as its lower and upper",
		"- {name: n, type: constant, value: 1, logg: true}":        `:3: parameter n: ConfigSpace has no field "logg"`,
		"- {name: n, type: gamma}":                                 `:3: parameter n: the type "gamma" is unknown`,
		"- {name: n, type: categorical, choices: [[1, 2], 3]}":     ":3: parameter n: a value must be one text",
		"conditions:\n- {child: c, parent: k, type: EQ, value: 1}": `:4: there is no parameter "k"`,
		"forbiddens:\n- {name: c, type: EQUALS, value: z}":         `:4: "z" is not a value of c`,
		"forbiddens:\n- {name: c, type: EQUALS, value: x}":         "with all defaults",
	} {
		if _, _, err := Parse("s.yaml", start+rest); !input.IsBad(err) || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want %s", rest, err, want)
		}
	}
}

func TestDamagedFilesAreReadOrRefused(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	sound := strings.Split(must(input.ReadText("testdata/space.yaml")), "\n")
	for range 500 {
		lines := slices.Clone(sound)
		for range 1 + rng.IntN(3) {
			lines[rng.IntN(len(lines))] = []string{"", sound[rng.IntN(len(sound))]}[rng.IntN(2)]
		}
		text := strings.Join(lines, "\n")
		s, _, err := Parse("s.yaml", text)
		if err == nil {
			_, err = s.Parse(nil)
		}
		if err != nil && !input.IsBad(err) {
			t.Fatalf("%v, for\n%s", err, text)
		}
	}
}
