package tune

import (
	"path/filepath"
	"strings"

	"racetune/internal/base/term"
	"racetune/internal/study"
)

// admitInstances decides on the files that have appeared among the instances since the study last ran.
// The solver may have written them, so one is taken only if it looks like the others, and is not named after one.
func (j *job) admitInstances(previous *study.Setup) {
	known, types, stems := map[string]bool{}, map[string]bool{}, map[string]bool{}
	for _, in := range previous.Instances {
		known[in.Name], known[in.Digest], types[fileType(in.Name)] = true, true, true
		stems[strings.TrimSuffix(in.Name, filepath.Ext(in.Name))] = true
	}
	// derived tells a name such as a.best.tsp or a_out from a.tsp or a.
	derived := func(name string) bool {
		for at := strings.LastIndexByte(name, '/') + 1; at < len(name)-1; at++ {
			if strings.IndexByte("._-", name[at]) >= 0 && stems[name[:at]] && !isDigit(name[at+1]) {
				return true
			}
		}
		return false
	}
	var added, skipped []string
	instances, inputs := j.Instances[:0:0], j.Spec.Instances[:0:0]
	for i, in := range j.Instances {
		switch {
		case known[in.Name] || known[in.Digest]:
		case len(j.Spec.Programs) == 0 || in.Path == "" || (in.Formula || types[fileType(in.Name)]) && !derived(in.Name):
			added = append(added, in.Name)
		default:
			skipped = append(skipped, in.Name)
			continue
		}
		instances, inputs = append(instances, in), append(inputs, j.Spec.Instances[i])
	}
	if len(instances) == len(added) { // none of the old ones is left, so the user has replaced them
		return
	}
	j.Instances, j.Spec.Instances = instances, inputs
	if len(added) > 0 {
		j.console.Notef("note: the study takes in %s: %s", term.Count(len(added), "new instance"), term.Some(added))
	}
	if len(skipped) > 0 {
		j.console.Notef("note: skipped new files that may be the solver's output: %s. If they are instances, tune into another folder with --start %s",
			term.Some(skipped), quote(j.dir))
	}
}

// fileType is a name's extension, unless that only numbers it.
func fileType(name string) string {
	return strings.TrimRight(strings.ToLower(filepath.Ext(name)), ".0123456789")
}

func isDigit(letter byte) bool { return '0' <= letter && letter <= '9' }
