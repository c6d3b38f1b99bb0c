package check

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"

	"github.com/google/renameio/v2"

	"racetune/internal/base/input"
	"racetune/internal/table"
)

// checkOutputs refuses, before any run, to write over an input or where nothing can be written.
func (r Request) checkOutputs(tableFile string) error {
	if r.Retune == 0 {
		r.Proposal = ""
	}
	taken := append([]string{tableFile, r.Baseline, r.Options.Features, r.Options.BestKnown}, r.Options.Paths...)
	outputs := [][2]string{{"record", r.Record}, {"proposal", r.Proposal}, {"junit", r.JUnit}, {"markdown", r.Markdown}}
	for _, output := range outputs {
		flag, path := output[0], output[1]
		if path == "" {
			continue
		}
		for _, other := range taken {
			if sameFile(path, other) {
				return input.Errorf(path, 0, "the check needs this file for something else; give --%s another", flag)
			}
		}
		if info, err := os.Stat(path); err == nil && info.IsDir() {
			return input.Errorf(path, 0, "this is a folder; give --%s a file", flag)
		}
		if err := os.MkdirAll(filepath.Dir(path), 0o777); err != nil {
			return input.FileError(filepath.Dir(path), err)
		}
		taken = append(taken, path)
	}
	if holdsOther(r.Record, func(text string) bool { return strings.Contains(text, "aggregate:") }) {
		return input.Errorf(r.Record, 0, "this is no baseline, and would be overwritten; give --record another file")
	}
	if holdsOther(r.Proposal, func(string) bool { return table.Is(r.Proposal) }) {
		return input.Errorf(r.Proposal, 0, "this is no table, and would be overwritten; give --proposal another file")
	}
	return nil
}

// holdsOther reports whether path is a file with content that is not of the expected kind.
func holdsOther(path string, expected func(text string) bool) bool {
	if info, err := os.Stat(path); err != nil || !info.Mode().IsRegular() || info.Size() == 0 {
		return false
	}
	text, err := input.ReadText(path)
	return err != nil || !expected(text)
}

func sameFile(a, b string) bool {
	infoA, errA := os.Stat(a)
	infoB, errB := os.Stat(b)
	return filepath.Clean(a) == filepath.Clean(b) || errA == nil && errB == nil && os.SameFile(infoA, infoB)
}

func (r Request) writeReports(report *Report) (err error) {
	if r.JUnit != "" {
		var text []byte
		if text, err = report.junit(); err == nil {
			err = writeFile(r.JUnit, text)
		}
	}
	switch {
	case r.Markdown == "":
		return err
	case sameFile(r.Markdown, os.Getenv("GITHUB_STEP_SUMMARY")): // which the step's other commands write to as well
		return errors.Join(err, appendFile(r.Markdown, "\n"+report.markdown()))
	}
	return errors.Join(err, writeFile(r.Markdown, []byte(report.markdown())))
}

func appendFile(path, text string) error {
	f, err := os.OpenFile(path, os.O_WRONLY|os.O_APPEND|os.O_CREATE, 0o666)
	if err != nil {
		return err
	}
	_, err = f.WriteString(text)
	return errors.Join(err, f.Close())
}

// writeFile replaces a file whole or not at all. A link, a pipe or a device is written through instead.
func writeFile(path string, text []byte) error {
	var err error
	if info, statErr := os.Lstat(path); statErr == nil && !info.Mode().IsRegular() {
		err = os.WriteFile(path, text, 0o666)
	} else {
		err = renameio.WriteFile(path, text, 0o666)
	}
	if err != nil {
		return fmt.Errorf("cannot write %s: %w; make room or allow writing", path, err)
	}
	return nil
}
