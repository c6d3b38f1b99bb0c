package main

import (
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/kballard/go-shellquote"

	"racetune/internal/base/input"
	"racetune/internal/dev/testenv"
)

func ciExample(name string) string { return filepath.Join(testenv.Root(), "docs", "examples", name) }

func TestGitHubExamplePassesActionlint(t *testing.T) {
	if output, err := exec.Command(testenv.Program(t, "actionlint"), ciExample("github-actions.yml")).CombinedOutput(); err != nil {
		t.Errorf("%v\n%s", err, output)
	}
}

func TestCIExamplesCallCheckWithItsFlags(t *testing.T) {
	for _, name := range []string{"github-actions.yml", "gitlab-ci.yml"} {
		text, err := input.ReadText(ciExample(name))
		if err == nil {
			_, err = input.ParseYAML(name, text)
		}
		if err != nil {
			t.Fatal(err)
		}
		call := regexp.MustCompile(`racetune check (.*\n.*)`).FindStringSubmatch(text)[1]
		words, err := shellquote.Split(os.Expand(strings.ReplaceAll(call, "\n", " "), func(string) string { return "0" }))
		if err == nil {
			err = newCheckCommand().ParseFlags(words)
		}
		if err != nil {
			t.Errorf("%s: %v", name, err)
		}
	}
}
