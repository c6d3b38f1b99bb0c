package main

import (
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/kballard/go-shellquote"
	"github.com/rogpeppe/go-internal/txtar"

	"racetune/internal/dev/testenv"
)

var (
	shellBlock = regexp.MustCompile("(?ms)^```sh\n(.*?)^```")
	anyBlock   = regexp.MustCompile("(?ms)^```.*?^```")
	shownCall  = regexp.MustCompile(`(?m)^\s*(?:racetune|go run \./cmd/racetune) ([^#>|\n]*)`)
	longBudget = regexp.MustCompile(`(--budget|--retune) \S+`)
	link       = regexp.MustCompile(`\]\(([^)#:]*)(#[^)]*)?\)`)
	heading    = regexp.MustCompile(`(?m)^#+ (.*)`)
	notInSlug  = regexp.MustCompile(`[^\pL\d _-]`)
)

func readPage(t *testing.T, path string) string {
	t.Helper()
	text, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return string(text)
}

func allPages() []string {
	pages, _ := filepath.Glob("../../docs/*.md")
	return append(pages, "../../README.md")
}

// TestGuides runs the shell blocks of a page, in order and with small budgets. Each file of
// testdata/guides is named for a page, and holds the files and the script that set its scene.
func TestGuides(t *testing.T) {
	if testing.Short() {
		t.Skip("runs whole jobs")
	}
	scenes, _ := filepath.Glob("testdata/guides/*.txtar")
	for _, path := range scenes {
		name := strings.TrimSuffix(filepath.Base(path), ".txtar") + ".md"
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			scene, dir := txtar.Parse([]byte(readPage(t, path))), t.TempDir()
			if err := txtar.Write(scene, dir); err != nil {
				t.Fatal(err)
			}
			at := slices.IndexFunc(allPages(), func(page string) bool { return filepath.Base(page) == name })
			var shown string
			for _, block := range shellBlock.FindAllStringSubmatch(readPage(t, allPages()[at]), -1) {
				if !strings.Contains(block[1], "internal/dev/bench") { // measurements take too long
					shown += block[1]
				}
			}
			shown = strings.NewReplacer("go run ./cmd/racetune", "racetune", "go test", ": go test", "go build", ": go build", "CGO_ENABLED=0 go install", ": go install").Replace(shown)
			if !shownCall.MatchString(shown) {
				t.Fatal("the page shows no command")
			}
			cmd := exec.Command(testenv.Program(t, "bash"), "-exc", string(scene.Comment)+longBudget.ReplaceAllString(shown, "$1 80"))
			cmd.Dir, cmd.Env = dir, append(os.Environ(), "RACETUNE_BUDGET=60")
			if out, err := cmd.CombinedOutput(); err != nil {
				t.Fatalf("%v\n%s", err, out)
			}
		})
	}
}

// Commands that are too long to run here, or need a cluster, must at least parse.
func TestEveryShownCommandParses(t *testing.T) {
	for _, page := range allPages() {
		for _, block := range anyBlock.FindAllString(readPage(t, page), -1) {
			for _, call := range shownCall.FindAllStringSubmatch(strings.ReplaceAll(block, "\\\n", " "), -1) {
				words, err := shellquote.Split(call[1])
				if err != nil {
					continue // prose in a help text
				}
				cmd, args, err := newRootCommand().Find(words)
				if err == nil {
					err = cmd.ParseFlags(args)
				}
				if err != nil && (strings.HasPrefix(block, "```sh") || cmd.HasParent() && strings.HasPrefix(call[0], " ")) {
					t.Errorf("%s: %s: %v", page, call[0], err)
				}
			}
		}
	}
}

func TestLinksLeadSomewhere(t *testing.T) {
	for _, page := range allPages() {
		for _, match := range link.FindAllStringSubmatch(anyBlock.ReplaceAllString(readPage(t, page), ""), -1) {
			to := page
			if match[1] != "" {
				to = filepath.Join(filepath.Dir(page), match[1])
			}
			if _, err := os.Stat(to); err != nil {
				t.Errorf("%s: %v", page, err)
			} else if match[2] != "" && !slices.ContainsFunc(heading.FindAllStringSubmatch(readPage(t, to), -1), func(h []string) bool {
				return "#"+strings.ReplaceAll(notInSlug.ReplaceAllString(strings.ToLower(h[1]), ""), " ", "-") == match[2]
			}) {
				t.Errorf("%s: %s has no heading %s", page, to, match[2])
			}
		}
	}
}
