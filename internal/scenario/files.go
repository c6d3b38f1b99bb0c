package scenario

import (
	"io"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"racetune/internal/base/input"
	"racetune/internal/base/term"
)

func exists(path string) bool {
	_, err := os.Stat(path)
	return err == nil
}

func isFolder(path string) bool {
	info, err := os.Stat(path)
	return err == nil && info.IsDir()
}

// locate looks for path in each of the folders, also with the slashes of Windows turned round.
// If it is nowhere, it returns the first place it tried.
func locate(path string, folders ...string) (absolute string, found bool) {
	if rest, ok := strings.CutPrefix(path, "~/"); ok {
		if home, err := os.UserHomeDir(); err == nil {
			path = filepath.Join(home, rest)
		}
	}
	var tried []string
	for _, spelling := range slices.Compact([]string{path, strings.ReplaceAll(path, `\`, "/")}) {
		for _, folder := range folders {
			if filepath.IsAbs(spelling) {
				folder = ""
			}
			place := filepath.Join(folder, spelling)
			if exists(place) {
				return place, true
			}
			tried = append(tried, place)
		}
	}
	return tried[0], false
}

// path returns the file or folder that a setting names. It returns "" if the setting is empty,
// or after recording a fault.
func (o *options) path(key, fallback string, folders ...string) string {
	if o.has(key) {
		fallback = o.text(key)
	}
	if fallback == "" {
		return ""
	}
	path, _ := locate(fallback, folders...)
	if _, err := os.Stat(path); err != nil {
		o.faultf(key, "%v", input.FileError(path, err))
		return ""
	}
	return path
}

func (o *options) folder(key, fallback string, folders ...string) string {
	path := o.path(key, fallback, folders...)
	if path != "" && !isFolder(path) {
		o.faultf(key, "%s is a file; name a folder", path)
		return ""
	}
	return path
}

// instancesIn lists the files below the folder that a setting names, except hidden ones.
// Unless suffix is nil, it must match their paths.
func (o *options) instancesIn(key, folder string, suffix *regexp.Regexp) []Instance {
	var found []Instance
	var readmes int
	o.Fail(walk(folder, nil, func(path string) {
		if strings.HasPrefix(strings.ToUpper(filepath.Base(path)), "README") {
			readmes++
		} else if suffix == nil || suffix.MatchString(path) {
			found = append(found, Instance{Name: path, Path: path})
		}
	}))
	if readmes > 0 {
		o.notef(key, "holds %s, which is skipped", term.Count(readmes, "README file"))
	}
	found, written := WithoutSideFiles(found, func(in Instance) string { return in.Path })
	if len(written) > 0 {
		o.notef(key, "holds what a solver writes beside its instances, which is skipped: %s", term.Some(written))
	}
	if len(found) == 0 {
		o.faultf(key, "%s holds no instances; put some there, or name another folder", folder)
	}
	return found
}

// output is what a solver writes beside an instance, under a name made from the instance's.
var output = regexp.MustCompile(`(?i)\.(log|out|err|stdout|stderr|sol|solution|res|result|stats?|tmp|proof|drat|tour)$`)

// WithoutSideFiles takes out the files such as a.tsp.log and a.sol where a.tsp is among them, and returns their paths.
func WithoutSideFiles[File any](files []File, pathOf func(File) string) (rest []File, side []string) {
	stem := func(path string) string { return strings.TrimSuffix(path, filepath.Ext(path)) }
	owners := map[string]bool{}
	for _, file := range files {
		if path := pathOf(file); !output.MatchString(path) {
			owners[path], owners[stem(path)] = true, true
		}
	}
	for _, file := range files {
		if path := pathOf(file); output.MatchString(path) && owners[stem(path)] {
			side = append(side, path)
		} else {
			rest = append(rest, file)
		}
	}
	return rest, side
}

// studyFile matches what racetune writes into a study's folder.
var studyFile = regexp.MustCompile(`^(?:study\.|table(?:-edited.*)?\.yaml$|report\.html$)`)

// walk follows symbolic links, as irace does, and leaves studies out. The folders above this one reveal a loop.
func walk(path string, above []os.FileInfo, visit func(path string)) error {
	info, err := os.Stat(path)
	switch {
	case err != nil:
		return input.FileError(path, err)
	case !info.IsDir():
		visit(path)
		return nil
	case slices.ContainsFunc(above, func(other os.FileInfo) bool { return os.SameFile(info, other) }):
		return input.Errorf(path, 0, "a loop of symbolic links; remove this one")
	}
	entries, err := os.ReadDir(path)
	if err != nil {
		return input.FileError(path, err)
	}
	isStudy := exists(filepath.Join(path, "study.db"))
	if isStudy && len(above) > 0 {
		return nil
	}
	for _, entry := range entries {
		if strings.HasPrefix(entry.Name(), ".") || isStudy && studyFile.MatchString(entry.Name()) {
			continue
		}
		if err := walk(filepath.Join(path, entry.Name()), append(above, info), visit); err != nil {
			return err
		}
	}
	return nil
}

// fileOf returns the regular file that name stands for, or "".
func fileOf(name string, folders ...string) string {
	if path, found := locate(name, folders...); found && !isFolder(path) {
		return path
	}
	return ""
}

// head returns the start of a file, which is all of a script, or nil if it cannot be read or is binary.
func head(path string) []byte {
	f, err := os.Open(path)
	if err != nil {
		return nil
	}
	defer f.Close()
	text, err := io.ReadAll(io.LimitReader(f, 1<<20))
	if err != nil || slices.Contains(text, 0) {
		return nil
	}
	return text
}

// readList reads the instance list that a setting names.
func (o *options) readList(key, path string, parse func(text string) ([]Instance, error)) []Instance {
	text, err := input.ReadText(path)
	if err != nil {
		o.Fail(err)
		return nil
	}
	list, err := parse(text)
	if o.Fail(err); err == nil && len(list) == 0 && !strings.HasPrefix(key, "test_") { // ParamILS needs a test list, even an empty one
		o.faultf(key, "%s lists no instances; write one on each line", path)
	}
	return list
}

// noteMissing speaks up only if some instances are files, since an instance need not be one.
func (o *options) noteMissing(key string, list []Instance) {
	missing := slices.DeleteFunc(slices.Clone(list), func(in Instance) bool { return in.Path != "" })
	if len(missing) > 0 && len(missing) < len(list) {
		o.notef(key, "lists files, but %d of its %d entries are none, such as %s", len(missing), len(list), missing[0].Name)
	}
}
