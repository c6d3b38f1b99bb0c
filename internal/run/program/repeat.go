package program

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
)

// ShellLine returns a line that repeats a call when it is pasted into a POSIX shell.
// The values of Env are secret, so the line takes them from that shell.
func (s *Spec) ShellLine(call Call) string {
	if s.Protocol == Function {
		return fmt.Sprintf("%s with %v, the instance %q and the seed %d", s.Function, call.Config, call.Input.Name, call.Seed)
	}
	const mark = "\x00" // stands around a shell variable's name; no argument can hold it
	var steps, words []string
	if s.Dir == "" || s.Uses("scratch") || s.Uses("formula") {
		steps = append(steps, "scratch=$(mktemp -d)")
	}
	if s.Uses("formula") {
		steps = append(steps, `formula=$(racetune dimacs `+quote(cmp.Or(call.Input.Path, call.Input.Argument))+` --out "$scratch")`)
	}
	if s.Dir == "" {
		steps = append(steps, `cd "$scratch"`)
	} else {
		steps = append(steps, "cd "+quote(s.Dir))
	}
	if len(s.Env) > 0 {
		words = append(words, "env")
	}
	for _, name := range s.envNames() {
		if strings.Trim(name, "_0123456789abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ") == "" {
			words = append(words, fmt.Sprintf(`%s="${%[1]s?}"`, name))
		} else {
			words = append(words, quote(name+"=")+`"$(printenv `+quote(name)+`)"`)
		}
	}
	for _, word := range s.command(s.rounded(call), mark+"scratch"+mark, mark+"formula"+mark) {
		parts := strings.Split(word, mark)
		for i, part := range parts {
			if i%2 == 1 {
				parts[i] = `"$` + part + `"`
			} else if part != "" || len(parts) == 1 {
				parts[i] = quote(part)
			}
		}
		words = append(words, strings.Join(parts, ""))
	}
	return strings.Join(slices.Concat(steps, []string{strings.Join(words, " ")}), " && ")
}
