package instances

import "io"

const (
	// maxGrowth bounds what one step reserves, as a multiple of what has been read.
	maxGrowth = 16
	// Real formulas seldom compress better than usualRatio. Beyond it, and beyond smallText
	// bytes, a file's size says too little about its content.
	usualRatio = 50
	smallText  = 512 << 10
)

// makeRoom grows the arrays ahead of the next piece, in few steps and to little more than their
// final size. It goes by how much of the file is left, never by what the header claims. A file
// that may be past the limits is counted first, so that refusing it takes little memory.
func (l *loader) makeRoom() error {
	clauses, literals := float64(len(l.ends)), float64(len(l.literals))
	if l.counting || l.surveyed || clauses+literals < pieceSize {
		return nil
	}
	growth := 2.0
	if l.file != nil {
		consumed, margin, least := l.parsed, 1.03, 1.1
		if !l.text.verbatim {
			consumed, _ = l.file.Seek(0, io.SeekCurrent) // a section reader cannot fail here
			margin, least = 1.1, 1.5
		}
		whole := float64(l.file.Size()) / float64(consumed)
		if whole*clauses > MaxClauses || whole*literals > MaxLiterals || l.parsed > max(usualRatio*consumed, smallText) {
			return l.survey()
		}
		growth = max(margin*whole, least)
	}
	if min(cap(l.ends)-len(l.ends), cap(l.literals)-len(l.literals)) >= pieceSize/2 {
		return nil
	}
	for growth > maxGrowth { // the last step is the long one, so that little is copied
		growth = max(growth/maxGrowth, 2)
	}
	l.reserve(int(growth*clauses)+pieceSize, int(growth*literals)+pieceSize)
	return nil
}

// survey counts the whole file without storing it, and reserves exactly that much.
func (l *loader) survey() error {
	counter := loader{name: l.name, counting: true}
	if err := counter.read(io.NewSectionReader(l.file, 0, l.file.Size())); err != nil {
		return err
	}
	l.surveyed = true
	l.reserve(counter.dropped.clauses, counter.dropped.literals)
	return nil
}
