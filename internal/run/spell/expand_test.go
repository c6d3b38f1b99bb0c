package spell

import (
	"math/rand/v2"
	"os/exec"
	"strings"
	"testing"
)

func TestExpandAgreesWithTheShell(t *testing.T) {
	t.Setenv("HOME", "/my home")
	t.Setenv("ODD", `a "b' \c`)
	t.Setenv("NONE", "")
	pieces := []string{" ", " ~/x", "a~", "${ODD}", "$NONE/", `"$ODD "`, `'$ODD;'`, `\$ODD`, `"~/ |"`, "-k=v"}
	rng := rand.New(rand.NewPCG(1, 2))
	var script, ours strings.Builder
	for range 300 {
		line := "first "
		for range 1 + rng.IntN(5) {
			line += pieces[rng.IntN(len(pieces))]
		}
		expanded, syntax := Expand(line)
		if syntax != "" {
			t.Errorf("%s: found %s", line, syntax)
		}
		script.WriteString("printf '[%s]' " + line + "; echo\n")
		ours.WriteString("[" + strings.Join(Words(expanded), "][") + "]\n")
	}
	theirs, err := exec.Command("sh", "-c", script.String()).Output()
	if err != nil {
		t.Fatal(err)
	}
	want := strings.Split(string(theirs), "\n")
	for i, got := range strings.Split(ours.String(), "\n") {
		if got != want[i] {
			t.Errorf("got %s, want %s", got, want[i])
		}
	}
}

func TestExpandRunsNothing(t *testing.T) {
	for line, want := range map[string]string{"a $(date)": "$", "\"`date`\"": "`", "a; b": ";", "a > b": ">", "*.cnf": "*"} {
		if expanded, syntax := Expand(line); expanded != line || syntax != want {
			t.Errorf("%s: got %s and %s", line, expanded, syntax)
		}
	}
}
