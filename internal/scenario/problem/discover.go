package problem

import (
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"strings"

	"racetune/internal/base/input"
)

var (
	formulaName = regexp.MustCompile(`(?i)\.(w?cnf|dimacs)(\.(gz|xz|bz2|zst|zstd|lzma))?$`)
	packedName  = regexp.MustCompile(`(?i)\.(gz|xz|bz2|zst|zstd|lzma)$`)
	// clutter is what lies in a folder of any kind of instances.
	clutter = regexp.MustCompile(`(?i)^((readme|licen[sc]e|copying|notice|changelog|makefile|(md5|sha\d+)sums?)(\.\w+)?|thumbs\.db|desktop\.ini|racetune\.yaml)$|(\.(md|rst|pdf|bak|orig|swp|md5|sha\d+)|~|:zone\.identifier)$`)
	// document is clutter among formulas, but may be an instance of another problem.
	document    = regexp.MustCompile(`(?i)\.(csv|tsv|json|ya?ml|toml|xml|html?|log|out|sol|py|sh|r|c|h|cpp|go|png|jpe?g|svg|xlsx?|docx?|db|zip|tar|tgz|tar\.\w+)$`)
	formulaLine = regexp.MustCompile(`(?mi)^\s*(p\s+w?cnf|(h\s+)?(-?\d+[ \t]+)+0[ \t]*$)`)
)

// found is a file that may be an instance.
type found struct {
	name string
	// doubtful says that only the content can tell: the file lay in a folder, under no telling name.
	doubtful bool
}

// finder lists the instances below some paths, in a fixed order.
type finder struct {
	formulas bool            // only formulas can be instances
	exclude  map[string]bool // absolute paths of the job's other files
	entered  map[string]bool // real paths of folders
	files    []found
	skipped  []string
}

func (f *finder) add(path string) error {
	info, err := os.Stat(path)
	if err != nil {
		return input.FileError(path, err)
	}
	if !info.IsDir() {
		f.files = append(f.files, found{name: filepath.Clean(path)})
		return nil
	}
	before, again := len(f.files), f.entered[realPath(path)]
	if err := f.walk(filepath.Clean(path), []fs.FileInfo{info}); err != nil {
		return err
	}
	if len(f.files) == before && !again {
		return input.Errorf(path, 0, "no instances in this folder; name one that holds instance files")
	}
	return nil
}

// walk follows symbolic links. trail holds the folders from the user's path down to dir.
func (f *finder) walk(dir string, trail []fs.FileInfo) error {
	for _, above := range trail[:len(trail)-1] {
		if os.SameFile(above, trail[len(trail)-1]) {
			return input.Errorf(dir, 0, "a loop of symbolic links leads back to a folder above; remove the link")
		}
	}
	if f.entered[realPath(dir)] {
		return nil
	}
	f.entered[realPath(dir)] = true
	entries, err := os.ReadDir(dir)
	if err != nil {
		return input.FileError(dir, err)
	}
	for _, entry := range entries {
		if err := f.visit(filepath.Join(dir, entry.Name()), trail); err != nil {
			return err
		}
	}
	return nil
}

func (f *finder) visit(path string, trail []fs.FileInfo) error {
	name := filepath.Base(path)
	info, err := os.Stat(path)
	isDir := err == nil && info.IsDir()
	stray := !isDir && !formulaName.MatchString(name) && (clutter.MatchString(name) || f.formulas && document.MatchString(name))
	switch {
	case stray || strings.HasPrefix(name, ".") || name == "__MACOSX" || f.exclude[absolute(path)]:
		f.skipped = append(f.skipped, path)
	case err != nil:
		return input.FileError(path, err)
	case isDir && !isStudy(path):
		return f.walk(path, append(trail, info))
	case info.Mode().IsRegular():
		f.files = append(f.files, found{path, f.formulas && !formulaName.MatchString(name)})
	default:
		f.skipped = append(f.skipped, path)
	}
	return nil
}

// isStray tells a file that was never meant as a formula from a damaged one.
// amongFormulas says that sound formulas have the same extension.
func isStray(path string, amongFormulas bool) bool {
	f, err := os.Open(path)
	if err != nil {
		return false
	}
	defer f.Close()
	head, _ := io.ReadAll(io.LimitReader(f, 1<<16)) // what could be read is enough to judge
	text := input.Decode(head)
	if strings.TrimSpace(text) == "" || strings.ContainsRune(text, 0) || input.Impostor(head) != "" {
		return !amongFormulas && !packedName.MatchString(path)
	}
	return !formulaLine.MatchString(text)
}

func absolute(path string) string {
	if abs, err := filepath.Abs(path); err == nil {
		return abs
	}
	return path
}

func realPath(path string) string {
	if resolved, err := filepath.EvalSymlinks(path); err == nil {
		path = resolved
	}
	return absolute(path)
}

// nearby names a path from the folder that the job was started in, unless it is absolute and lies elsewhere.
func nearby(path, dir string) string {
	relative, err := filepath.Rel(absolute(dir), absolute(path))
	if err == nil && (filepath.IsLocal(relative) || !filepath.IsAbs(path)) {
		return relative
	}
	return path
}

// isStudy tells the folder that a job has written, which may lie among the instances.
func isStudy(dir string) bool {
	_, err := os.Lstat(filepath.Join(dir, "study.db"))
	return err == nil
}
