package program

import (
	"cmp"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/kballard/go-shellquote"

	"racetune/internal/run/spell"
)

// Placeholders are the names that a native command may hold in braces.
// {params} must be a word of its own; without it the parameters come last.
var Placeholders = []string{"params", "instance", "formula", "seed", "cutoff", "cutoff_whole", "scratch"}

const unlimited = "2147483647" // what SMAC passes where there is no limit

// Command returns the program and arguments of a call as they can be run by hand:
// {scratch} is the temporary folder and {formula} the instance itself.
func (s *Spec) Command(call Call) []string {
	return s.command(s.rounded(call), os.TempDir(), "")
}

// quote is shellquote.Join, except that it also protects a word that would start a comment.
func quote(words ...string) string {
	quoted := make([]string, len(words))
	for i, word := range words {
		if quoted[i] = shellquote.Join(word); strings.HasPrefix(quoted[i], "#") {
			quoted[i] = `\` + quoted[i]
		}
	}
	return strings.Join(quoted, " ")
}

// Uses reports whether the command holds a placeholder.
func (s *Spec) Uses(placeholder string) bool {
	return !s.Protocol.wrapper() && slices.ContainsFunc(s.Words, func(word string) bool {
		return strings.Contains(word, "{"+placeholder+"}")
	})
}

// NeedsFormula reports whether a Call must be able to load its instance as a formula.
func (s *Spec) NeedsFormula() bool {
	return s.Protocol == SAT || s.Protocol == MaxSAT || s.Uses("formula")
}

func (s *Spec) command(call Call, scratch, formula string) []string {
	switch {
	case s.forIrace():
		return s.iraceCommand(call)
	case s.Protocol.wrapper():
		return s.wrapperCommand(call)
	}
	return s.nativeCommand(call, scratch, formula)
}

func (s *Spec) nativeCommand(call Call, scratch, formula string) []string {
	instance := call.Input.Argument
	if strings.HasPrefix(instance, "-") && s.isFile(instance) {
		instance = "./" + instance // or the program would take it for an option
	}
	// The program is told the full cutoff even when capped, since it may plan its search by it.
	values := map[string]string{
		"instance": instance, "seed": strconv.FormatUint(call.Seed, 10), "scratch": scratch,
		"formula": cmp.Or(formula, instance),
		"cutoff":  seconds(call.Cutoff.Amount), "cutoff_whole": seconds(math.Ceil(call.Cutoff.Amount)),
	}
	args := spell.Args(s.Switches, call.settings())
	var words []string
	for _, word := range s.Words {
		if word == "{params}" {
			words, args = append(words, args...), nil
		} else {
			words = append(words, spell.Fill(word, values))
		}
	}
	return append(words, args...)
}

// seconds writes a time limit to the microsecond, without an exponent.
func seconds(limit float64) string {
	if limit <= 0 {
		return unlimited
	}
	return strconv.FormatFloat(max(math.Round(limit*1e6), 1)/1e6, 'f', -1, 64)
}

var (
	interpreter = regexp.MustCompile(`^((ba|da|z|k)?sh|python[\d.]*|pypy\d*|Rscript|ruby|perl|php|lua|tclsh|node|julia|[gm]?awk|java|dotnet|mono)$`)
	codeFile    = regexp.MustCompile(`(?i)\.(sh|py|r|rb|pl|jl|js|awk|jar|dll|so)$`)
)

// Files lists the code of a target: the program, and those of its fixed arguments that are scripts or
// programs. Their content tells one version from another. Any other file may be one that it writes.
func (s *Spec) Files() []string {
	var files []string
	wanted := true // the next file is the program, or an interpreter's script
	for i, word := range s.Words {
		path := s.fromDir(word)
		if i == 0 {
			path, _ = s.Executable()
		}
		info, err := os.Stat(path)
		if err != nil || !info.Mode().IsRegular() {
			wanted = wanted && word != "-c" || interpreter.MatchString(word)
			continue
		}
		if (wanted || info.Mode()&0o111 != 0 || codeFile.MatchString(path)) && !slices.Contains(files, path) {
			files = append(files, path)
		}
		wanted = interpreter.MatchString(filepath.Base(word))
	}
	return files
}

// Executable finds the file that the first word names.
func (s *Spec) Executable() (string, error) {
	if len(s.Words) == 0 {
		return "", exec.ErrNotFound
	}
	name := s.Words[0]
	if strings.Contains(name, "/") {
		return filepath.Abs(s.fromDir(name))
	}
	path, err := exec.LookPath(name)
	if err != nil && s.isFile(name) {
		return filepath.Abs(s.fromDir(name))
	}
	return path, err
}

func (s *Spec) fromDir(path string) string {
	if filepath.IsAbs(path) {
		return path
	}
	return filepath.Join(s.Dir, path)
}

func (s *Spec) isFile(path string) bool {
	_, err := os.Stat(s.fromDir(path))
	return err == nil
}
