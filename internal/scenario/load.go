package scenario

import (
	"io"
	"os"
	"path/filepath"
	"regexp"
	"strings"

	"racetune/internal/base/input"
	"racetune/internal/base/spacefile"
)

// Load reads a scenario and the files it names. Its error names every fault with its line.
// current is the folder that the user works in, or "" for that of this process.
func Load(path, current string) (*Scenario, error) {
	text, err := input.ReadText(path)
	if err != nil {
		return nil, err
	}
	if len(text) > spacefile.MaxSize {
		return nil, input.Errorf(path, 0, "larger than the limit of %d MB for a scenario; check that it is the right file", spacefile.MaxSize>>20)
	}
	absolute, err := filepath.Abs(path)
	if err != nil {
		return nil, err
	}
	if current, err = filepath.Abs(current); err != nil {
		return nil, err
	}
	var s *Scenario
	dialect := dialectOf(text)
	switch dialect {
	case Irace:
		s, err = loadIrace(path, filepath.Dir(absolute), current, text)
	case SMAC:
		s, err = loadSMAC(path, filepath.Dir(absolute), current, text)
	case Native:
		s, err = loadNative(path, text)
	default:
		err = input.Errorf(path, 0, "this is no scenario of racetune, irace or SMAC; `racetune init` writes one to start from")
	}
	if err != nil {
		return nil, err
	}
	s.Path, s.Dialect = absolute, dialect
	return s, nil
}

// Is reports whether the file at path looks like a scenario, as opposed to an instance or a folder.
func Is(path string) bool {
	const enough = 256 << 10 // irace's template has 10 KB of comments
	if info, err := os.Stat(path); err != nil || !info.Mode().IsRegular() {
		return false
	}
	f, err := os.Open(path)
	if err != nil {
		return false
	}
	defer f.Close()
	head, err := io.ReadAll(io.LimitReader(f, enough))
	return err == nil && dialectOf(input.Decode(head)) != ""
}

var keyPattern = regexp.MustCompile(`^([A-Za-z][\w.-]*?)\s*(=|<-|:|\s)`)

// dialectOf lets each key that only one foreign dialect has vote for it. It returns "" for no scenario.
func dialectOf(text string) string {
	var irace, smac int
	for _, line := range spacefile.Lines(text, "") {
		if strings.EqualFold(line, "[global]") {
			return "" // a parameter file, whose digits line is no sign of a scenario
		}
		match := keyPattern.FindStringSubmatch(line)
		if match == nil {
			continue
		}
		key, assigns := input.FoldKey(match[1]), match[2] == "=" || match[2] == "<-"
		_, inIrace := iraceNames[key]
		option, inSMAC := smacNames[key]
		switch {
		case assigns && inIrace && !inSMAC:
			irace++
		case len(key) < 2 || option.treatment() != Honoured: // names such as p and mode are in any file of data
		case assigns && !inIrace, option.key == "paramfile", option.key == "run_obj":
			smac++
		}
	}
	switch {
	case irace > smac:
		return Irace
	case smac > 0:
		return SMAC
	case isNative(text):
		return Native
	}
	return ""
}

// ReadInstances reads an instance list without its scenario, taking each line as irace does.
func ReadInstances(path string) ([]Instance, error) {
	text, err := input.ReadText(path)
	return parseIraceInstances(text, "", filepath.Dir(path)), err
}
