package scenario

import (
	"os/exec"
	"path/filepath"
	"slices"
	"strings"

	"racetune/internal/base/spacefile"
	"racetune/internal/run/spell"
)

// startFolder guesses where irace was to be started: in the current folder, unless the scenario's
// holds more of the files that are looked for from there.
func (o *iraceScript) startFolder(current string) string {
	if current == o.dir {
		return current
	}
	var names []string
	for key, name := range map[string]string{"parameterFile": "parameters.txt", "targetRunner": "target-runner"} {
		if !o.has(key) {
			names = append(names, name)
		}
	}
	if !o.has("execDir") {
		for _, key := range []string{"targetRunner", "trainInstancesFile"} {
			for _, line := range spacefile.Lines(string(head(fileOf(o.text(key), o.dir))), "") {
				names = append(names, strings.FieldsFunc(line, func(r rune) bool { return strings.ContainsRune(" \t\"'=(),;", r) })...)
			}
		}
	}
	slices.Sort(names)
	lead := 0
	for _, name := range slices.Compact(names) {
		if fileOf(name, o.dir) != "" {
			lead++
		}
		if fileOf(name, current) != "" {
			lead--
		}
	}
	start := current
	if lead > 0 {
		start = o.dir
	}
	if !o.has("execDir") {
		o.notef("execDir", "is not set, so the runner runs in %s", start)
	}
	return start
}

// base is the folder at which a setting's path starts.
func (o *iraceScript) base(key string) string {
	if o.has(key) {
		return o.dir
	}
	return o.start
}

// executable finds a program beside the scenario, or else on PATH.
func (o *iraceScript) executable(key, fallback string) string {
	if name := o.text(key); name != "" && !strings.ContainsAny(name, `/\`) && fileOf(name, o.dir) == "" {
		if _, err := exec.LookPath(name); err != nil {
			o.faultf(key, "%s is neither beside the scenario nor on PATH; check the name", name)
		}
		return name
	}
	path := o.path(key, fallback, o.base(key))
	if _, err := exec.LookPath(path); path != "" && err != nil {
		o.faultf(key, "%s is not executable; use chmod +x, or set targetRunnerLauncher", path)
	}
	return path
}

// instances reads one of the two sets. A name without a folder is the runner's to find, from execDir.
func (o *iraceScript) instances(dirKey, fileKey, execDir string) []Instance {
	_, dirStated := o.values[dirKey]
	oldDefault := ""
	if dirKey == "trainInstancesDir" && !dirStated && isFolder(filepath.Join(o.dir, "Instances")) {
		oldDefault = "Instances" // until irace 4
	}
	if !o.has(fileKey) {
		if folder := o.folder(dirKey, oldDefault, o.dir); folder != "" {
			return o.instancesIn(dirKey, folder, nil)
		}
		if dirKey == "trainInstancesDir" && !o.has(dirKey) {
			o.Faultf(0, "it names no instances; set trainInstancesDir or trainInstancesFile")
		}
		return nil
	}
	folder, file := o.folder(dirKey, "", o.dir), o.path(fileKey, "", o.dir)
	if file == "" {
		return nil
	}
	list := o.readList(fileKey, file, func(text string) ([]Instance, error) {
		list := parseIraceInstances(text, folder, execDir)
		if oldDefault != "" && len(list) > 0 && list[0].Path == "" {
			if old := parseIraceInstances(text, filepath.Join(o.dir, oldDefault), execDir); old[0].Path != "" {
				return old, nil
			}
		}
		return list, nil
	})
	o.noteMissing(fileKey, list)
	for _, in := range list {
		line := in.Info
		if in.Path == "" {
			line = in.Name
		}
		if _, syntax := spell.Expand(line); syntax != "" {
			o.notef(fileKey, "has a %s in %.60q, which the runner gets as text: racetune calls no shell", syntax, line)
			break
		}
	}
	return list
}

// parseIraceInstances reads an instance list. Where a line starts with a file, the rest is its Info.
func parseIraceInstances(text, folder, execDir string) []Instance {
	if folder != "" {
		folder += "/"
	}
	find := func(name string) string {
		expanded, _ := spell.Expand(name)
		if words := spell.Words(expanded); fileOf(name, execDir) == "" && len(words) == 1 {
			name = words[0]
		}
		return fileOf(name, execDir)
	}
	var list []Instance
	for _, line := range spacefile.Lines(text, "") {
		in := Instance{Name: folder + line, Path: find(folder + line)}
		if end := strings.IndexAny(line, " \t"); in.Path == "" && end > 0 {
			if path := find(folder + line[:end]); path != "" {
				in = Instance{Name: folder + line[:end], Path: path, Info: strings.TrimSpace(line[end:])}
			}
		}
		if in.Path != "" && strings.Contains(in.Name, `\`) {
			in.Name = in.Path
		}
		list = append(list, in)
	}
	return list
}
