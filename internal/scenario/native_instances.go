package scenario

import (
	"errors"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"racetune/internal/base/input"
)

func (r *nativeReader) readInstances(doc *nativeDocument) {
	r.Options.Features = r.existing(doc.Features)
	r.Paths, r.Train = r.instanceSet(doc.Instances, doc.InstanceList)
	r.TestPaths, r.Test = r.instanceSet(doc.Test, doc.TestList)
	if len(r.Paths)+len(r.Train) > 0 || r.faults > 0 {
		return
	}
	if len(r.Families) == 0 || slices.ContainsFunc(r.Families, func(f Family) bool {
		return f.Program == nil || f.Program.NeedsFormula() || f.Program.Uses("instance")
	}) {
		r.failf(0, "the scenario has no instances; add `instances:` with files, folders or patterns")
	}
	r.withoutInstances()
}

// instanceSet returns files and folders, or else the names in a list that names no files.
func (r *nativeReader) instanceSet(patterns words, list word) (paths []string, names []Instance) {
	for _, pattern := range patterns.items {
		paths = append(paths, r.glob(pattern)...)
	}
	file := r.existing(list)
	if file == "" {
		return paths, nil
	}
	text, err := input.ReadText(file)
	if !r.accept(err) {
		return paths, nil
	}
	var missing []error
	for i, line := range strings.Split(text, "\n") {
		if line = strings.TrimSpace(line); line == "" || line[0] == '#' {
			continue
		}
		path := line
		if !filepath.IsAbs(path) {
			path = filepath.Join(filepath.Dir(file), line)
		}
		if _, err := os.Stat(path); err == nil {
			paths = append(paths, path)
		} else {
			names = append(names, Instance{Name: line})
			missing = append(missing, input.Errorf(file, i+1, "%v", input.FileError(path, err)))
		}
	}
	switch {
	case len(paths) > 0:
		r.accept(errors.Join(missing...))
		return paths, nil
	case len(names) == 0:
		r.failf(list.line, "%s lists no instance; write one on each line", list.value)
	default:
		r.Notes = append(r.Notes, "no line of "+list.value+" names a file, so each is passed to the program as it is")
	}
	return nil, names
}

var globCharacter = regexp.MustCompile(`[*?[\\]`)

// glob expands a pattern. A name that exists is never taken for one.
func (r *nativeReader) glob(pattern word) []string {
	path := r.path(pattern.value)
	if _, err := os.Lstat(path); err == nil || !globCharacter.MatchString(pattern.value) {
		return []string{r.existing(pattern)}
	}
	if strings.Contains(pattern.value, "**") {
		r.failf(pattern.line, "patterns have no **; name the folder, which is searched to any depth")
		return nil
	}
	if !filepath.IsAbs(pattern.value) {
		path = filepath.Join(globCharacter.ReplaceAllString(r.dir, `\$0`), pattern.value)
	}
	matches, err := filepath.Glob(path)
	matches = slices.DeleteFunc(matches, func(match string) bool { // as in a shell, * skips hidden files
		return filepath.Base(match)[0] == '.' && filepath.Base(path)[0] != '.'
	})
	if r.check(pattern.line, err) && len(matches) == 0 {
		r.failf(pattern.line, "nothing matches %s; a pattern starts at the scenario's folder, %s", pattern.value, r.dir)
	}
	return matches
}

// existing returns the path of a file or folder that must exist, or "" if none was given or it does not.
func (r *nativeReader) existing(name word) string {
	if !name.given() {
		return ""
	}
	path := r.path(name.value)
	if _, err := os.Stat(path); err != nil {
		r.failf(name.line, "%w", input.FileError(path, err))
		return ""
	}
	return path
}

// fileOrName makes a word absolute if it names a file, and leaves a shipped name or a keyword alone.
func (r *nativeReader) fileOrName(name word) word {
	info, err := os.Stat(r.path(name.value))
	if err == nil && !info.IsDir() || strings.ContainsAny(name.value, "./") {
		name.value = r.existing(name)
	}
	return name
}
