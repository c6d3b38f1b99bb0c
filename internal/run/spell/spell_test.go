package spell

import (
	"slices"
	"testing"

	"pgregory.net/rapid"

	"racetune/internal/dev/testenv/property"
	"racetune/space"
)

func TestArgs(t *testing.T) {
	luby := Switch{Parameter: "a", Template: "-a={value}", Values: map[string]string{"true": "-luby", "false": ""}}
	irace := func(a, b string) []Switch {
		return []Switch{
			{Parameter: "a", Template: a + "{value}", Resplit: true},
			{Parameter: "b", Template: b + "{value}", Resplit: true},
		}
	}
	for name, c := range map[string]struct {
		switches []Switch
		a, b     string
		want     []string
	}{
		"default":              {nil, "1", "x y", []string{"--a", "1", "--b", "x y"}},
		"for all":              {[]Switch{{Template: "-{name}={value}"}}, "1", "", []string{"-a=1", "-b="}},
		"own words":            {[]Switch{luby}, "true", "2", []string{"-luby", "--b", "2"}},
		"no words":             {[]Switch{luby}, "false", "2", []string{"--b", "2"}},
		"other value":          {[]Switch{luby}, "{name}", "2", []string{"-a={name}", "--b", "2"}},
		"quoted template":      {[]Switch{{Template: `-c "set {name} {value}"`}}, "1", "2", []string{"-c", "set a 1", "-c", "set b 2"}},
		"irace splits a value": {irace("--a ", "-b"), "x y", "$HOME", []string{"--a", "x", "y", "-b$HOME"}},
		"irace drops empty":    {irace("", "--b="), "", "2", []string{"--b=2"}},
		"irace long quote":     {irace("--opts '", ""), "x", "y'", []string{"--opts", "x y"}},
		"irace unclosed quote": {irace("", ""), "it's", "2", []string{"it's", "2"}},
	} {
		got := Args(c.switches, []space.Setting{{Name: "a", Value: c.a}, {Name: "b", Value: c.b}})
		if !slices.Equal(got, c.want) {
			t.Errorf("%s: got %q, want %q", name, got, c.want)
		}
	}
}

func TestAnyValueStaysOneWord(t *testing.T) {
	property.Check(t, func(t *rapid.T) {
		setting := space.Setting{Name: rapid.StringN(1, 8, -1).Draw(t, "name"), Value: rapid.String().Draw(t, "value")}
		if got := Args(nil, []space.Setting{setting}); !slices.Equal(got, []string{"--" + setting.Name, setting.Value}) {
			t.Fatalf("got %q", got)
		}
	})
}

func TestFillLeavesOtherBraces(t *testing.T) {
	if got := Fill(`{"p": {value}} {x} }{`, map[string]string{"value": "{x}{value}"}); got != `{"p": {x}{value}} {x} }{` {
		t.Errorf("got %s", got)
	}
}

func FuzzArgs(f *testing.F) {
	f.Add(`--{name}="{value}"`, "it's", false)
	f.Add(`-p '{value}`, `a\ b'`, true)
	f.Fuzz(func(t *testing.T, template, value string, resplit bool) {
		args := Args([]Switch{{Template: template, Resplit: resplit}}, []space.Setting{{Name: "p", Value: value}})
		if !resplit && len(args) != len(Words(template)) {
			t.Errorf("the value changed the number of words: %q", args)
		}
	})
}
