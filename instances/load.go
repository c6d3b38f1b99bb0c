package instances

import (
	"bytes"
	"errors"
	"fmt"
	"io"

	"racetune/internal/base/input"
)

// Load reads the formula in a file. The form and the compression (gzip, xz, lzma, bzip2 or zstd)
// are told by content, not by name. An error names the file, the line and the cause.
func Load(path string) (*Formula, error) {
	file, err := input.Open(path)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	l := loader{name: path}
	if info, err := file.Stat(); err == nil && info.Mode().IsRegular() && info.Size() > 0 {
		l.file = io.NewSectionReader(file, 0, info.Size())
		return l.load(l.file)
	}
	return l.load(file)
}

// Read is like [Load] for a stream. The name stands for it in errors.
func Read(r io.Reader, name string) (*Formula, error) {
	l := loader{name: name}
	return l.load(r)
}

const pieceSize = 64 << 10

// A loader feeds a parser, and watches over its memory and the limits.
type loader struct {
	parser
	name string
	file *io.SectionReader // nil if the source can be read only once
	text *text
	// parsed counts the bytes of text behind what is stored.
	parsed int64

	counting bool // forget the clauses after each piece
	dropped  size // what was forgotten
	surveyed bool
}

func (l *loader) load(r io.Reader) (*Formula, error) {
	if err := l.read(r); err != nil {
		return nil, err
	}
	l.dropEndMark()
	notes, err := l.judgeEnd()
	if err != nil {
		return nil, err
	}
	formula := l.formula()
	formula.notes, formula.wcnf = notes, l.begun() && !l.header.plain
	return formula, nil
}

func (l *loader) read(r io.Reader) (err error) {
	if l.text, err = openText(r); err != nil {
		return input.Errorf(l.name, 0, "%v", err)
	}
	defer l.text.close()
	l.line = 1
	buffer := make([]byte, pieceSize+1)
	for held := 0; ; {
		n, err := l.text.fill(buffer[held:pieceSize])
		held += n
		last := errors.Is(err, io.EOF)
		if err != nil && !last {
			return input.Errorf(l.name, 0, "%v", err)
		}
		end := wholeWords(buffer[:held])
		if last || end == 0 {
			buffer[held] = ' '
			held++
			end = held
		}
		if err := l.take(buffer[:end]); err != nil || last {
			return err
		}
		held = copy(buffer, buffer[end:held])
	}
}

// wholeWords returns the length of the text's whole lines, or failing that of its whole words.
func wholeWords(text []byte) int {
	if end := bytes.LastIndexAny(text, "\n\r"); end >= 0 {
		return end + 1
	}
	return bytes.LastIndexAny(text, " \t") + 1
}

// take parses one piece of the text.
func (l *loader) take(piece []byte) error {
	if err := l.makeRoom(); err != nil {
		return err
	}
	if err := l.scan(piece); err != nil {
		if damage := l.text.damage(); damage != nil {
			return input.Errorf(l.name, 0, "%v", damage)
		}
		return input.Errorf(l.name, l.line, "%v", err)
	}
	l.parsed += int64(len(piece))
	if err := checkCounts(l.size()); err != nil {
		return input.Errorf(l.name, l.line, "%v", err)
	}
	if l.counting {
		l.dropped = l.size()
		l.literals, l.ends, l.weights, l.hard = l.literals[:0], l.ends[:0], l.weights[:0], l.hard[:0]
	}
	return nil
}

func (l *loader) size() size {
	return size{l.variables, l.dropped.clauses + len(l.ends), l.dropped.literals + len(l.literals)}
}

// dropEndMark removes a lone 0 after all the clauses that the header promises, as in the DIMACS
// pret files. As an empty clause it would add 1 to every cost.
func (l *loader) dropEndMark() {
	clauses, stored := uint64(len(l.ends)), uint32(len(l.literals))
	if l.header.clauses == 0 || clauses < l.header.clauses || l.ends[l.header.clauses-1] != stored {
		return
	}
	switch {
	case l.header.plain && clauses == l.header.clauses+1:
		l.ends = l.ends[:clauses-1]
		l.softWeight--
	case !l.header.plain && clauses == l.header.clauses && l.openWeight == 0 && !l.openHard:
		l.clauseLine = 0
	}
}

// judgeEnd decides whether the text ended as a formula should.
func (l *loader) judgeEnd() (notes []string, err error) {
	const again = "the file may be cut off, so copy or download it again"
	clauses := uint64(len(l.ends))
	switch {
	case l.clauseLine > 0:
		return nil, input.Errorf(l.name, l.clauseLine, "the last clause has no closing 0; %s, or add the 0", again)
	case !l.begun() && !l.sawComment:
		return nil, input.Errorf(l.name, 0, "the file is empty; copy or download it again, or remove it")
	case !l.begun():
		notes = append(notes, "there are only comments, so the formula has no clauses; "+again)
	case clauses == 0 && l.header.clauses > 0:
		return nil, input.Errorf(l.name, l.header.line, "the header promises %d clauses but none follow; %s", l.header.clauses, again)
	case clauses < l.header.clauses:
		notes = append(notes, fmt.Sprintf("the header promises %d clauses but %d follow; %s", l.header.clauses, clauses, again))
	case clauses > l.header.clauses && l.header.clauses > 0:
		notes = append(notes, fmt.Sprintf("the header promises %d clauses but %d follow; all of them count", l.header.clauses, clauses))
	}
	if err := checkSize(l.size()); err != nil {
		return nil, input.Errorf(l.name, l.header.line, "%v", err)
	}
	return notes, nil
}
