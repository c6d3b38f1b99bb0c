package benchmark

import (
	"path/filepath"
	"regexp"
)

var endings = regexp.MustCompile(`(?i)(\.(w?cnf|dimacs|gz|xz|bz2|lzma|zst))+$`)

// shortNames leaves out the folder and the endings of each instance that is still told apart without them.
func shortNames(instances []Instance) []string {
	names, uses := make([]string, len(instances)), map[string]int{}
	for i, instance := range instances {
		names[i] = endings.ReplaceAllString(filepath.Base(instance.Name), "")
		uses[names[i]]++
	}
	for i, name := range names {
		if uses[name] > 1 || name == "" {
			names[i] = instances[i].Name
		}
	}
	return names
}
