package instances

import (
	"bytes"
	"fmt"
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"testing"
	"testing/iotest"

	"golang.org/x/text/encoding/unicode"

	"racetune/internal/base/input"
)

// spell writes a formula in one line, such as "2: h[1 2] 3[-1]".
func spell(f *Formula) string {
	text := fmt.Sprintf("%d:", f.Variables())
	for i := range f.Clauses() {
		weight := fmt.Sprint(f.Weight(i))
		if f.Hard(i) {
			weight = "h"
		}
		text += fmt.Sprintf(" %s%v", weight, f.Clause(i))
	}
	return text
}

func read(text string) (*Formula, error) { return Read(strings.NewReader(text), "x.cnf") }

func mustRead(t *testing.T, text string) *Formula {
	t.Helper()
	f, err := read(text)
	if err != nil {
		t.Fatal(err)
	}
	return f
}

// padding takes a short text off the slow path that reads the last bytes of a piece.
const padding = "\nc padding\n"

var forms = []struct{ name, text, want string }{
	{"plain", "p cnf 3 2\n1 -2 0\n3 0\n", "3: 1[1 -2] 1[3]"},
	{"no top", "p wcnf 2 2\n900 1 2 0\n3 -1 0\n", "2: 900[1 2] 3[-1]"},
	{"top", "p wcnf 2 3 9\n9 1 0\n10 2 0\n8 -1 0\n", "2: h[1] h[2] 8[-1]"},
	{"since 2022", "c x\nh 1 7 0\n4 -2 0", "7: h[1 7] 4[-2]"},
	{"h under a header", "P WCNF 1 1 5\nH 1 0\n", "1: h[1]"},
	{"SATLIB's ending", "p cnf 2 1\n 1 2 0\n%\n0\n\n", "2: 1[1 2]"},
	{"over lines", "p cnf 3 2\n1\nc amid\n-2\n0 3 0 c after\n", "3: 1[1 -2] 1[3]"},
	{"header counts too few variables", "p cnf 1 2\n1 0\n-5 0\n", "5: 1[1] 1[-5]"},
	{"unused variables", "p cnf 9 1\n+1 0\n", "9: 1[1]"},
	{"odd clauses", "0 1 0\n2 1 1 -1 0\n5 0\nh 0\n", "1: 0[1] 2[1 1 -1] 5[] h[]"},
	{"no clauses", "p cnf 0 0\n", "0:"},
	{"largest weights", "p wcnf 1 3 18446744073709551615\n18446744073709551615 1 0\n9223372036854775807 1 0\n9223372036854775808 -1 0\n",
		"1: h[1] 9223372036854775807[1] 9223372036854775808[-1]"},
	{"Latin-1 comment", "c \xe9t\xe9\np cnf 1 1\n1 0\n\x1a", "1: 1[1]"},
}

func TestForms(t *testing.T) {
	for _, form := range forms {
		for _, text := range []string{form.text, form.text + padding} {
			if f, err := read(text); err != nil || spell(f) != form.want || f.Notes() != nil {
				t.Errorf("%s: got %v, %v; want %s", form.name, f, err, form.want)
			}
		}
	}
}

func TestEncodings(t *testing.T) {
	const text = "c é\np wcnf 3 2 9\n9 1 -2 0\n4 3 0\n"
	utf16 := func(order unicode.Endianness, mark unicode.BOMPolicy) string {
		encoded, _ := unicode.UTF16(order, mark).NewEncoder().String(text)
		return encoded
	}
	want := mustRead(t, text).Digest()
	for name, variant := range map[string]string{
		"CRLF":            strings.ReplaceAll(text, "\n", "\r\n"),
		"CR":              strings.ReplaceAll(text, "\n", "\r"),
		"tabs and blanks": strings.NewReplacer(" ", "\t", "\n", "  \n\n").Replace(text),
		"byte-order mark": "\ufeff" + text,
		"UTF-16 LE":       utf16(unicode.LittleEndian, unicode.UseBOM),
		"UTF-16 BE":       utf16(unicode.BigEndian, unicode.UseBOM),
		"the 2022 form":   "h 1 -2 0\n4 3 0",
	} {
		if f, err := Read(iotest.OneByteReader(strings.NewReader(variant)), name); err != nil || f.Digest() != want {
			t.Errorf("%s: got %v, %v", name, f, err)
		}
	}
	if _, err := Read(strings.NewReader(utf16(unicode.LittleEndian, unicode.IgnoreBOM)), "f"); err == nil || !strings.Contains(err.Error(), "save it as UTF-8") {
		t.Errorf("UTF-16 without a mark: got %v", err)
	}
}

var faults = []struct{ text, want string }{
	{" \n\n", "x.cnf: the file is empty"},
	{"p cnf 2 2\n1 2 0\n-1 2", "x.cnf:3: the last clause has no closing 0"},
	{"h 1 0\n\n7", "x.cnf:3: the last clause has no closing 0"},
	{"p cnf 2 1\n1 2\n%\n0\n", "x.cnf:2: the last clause has no closing 0"},
	{"c x\np cnf 20 91\n", "x.cnf:2: the header promises 91 clauses but none follow"},
	{"p cnf 2 1\r\n\r\n1 x2 0\r\n", `x.cnf:3: "x2" is not a literal`},
	{"p cnf 2 1\r\r1 2- 0\r", `x.cnf:3: "2-" is not a literal`},
	{"p cnf 2 1\n1 -0\n", `"-0" is not a literal`},
	{"p cnf 2 1\nh 1 0\n", `"h" is not a literal`},
	{"p wcnf 2 1\n1,5 1 0\n", `x.cnf:2: "1,5" is not a weight`},
	{"p wcnf 2 1\n-3 1 0\n", `"-3" is not a weight`},
	{"1 2 0\n-1 2 0\n", `x.cnf:2: the weight "-1" is negative; if the clauses have no weights`},
	{"18446744073709551616 1 0\n", "past the limit of 2^64-1"},
	{"18446744073709551615 1 0\n1 -1 0\n", "x.cnf:2: the soft weights sum to more than 2^64-1"},
	{"p cnf 3\n", "x.cnf:1: the header"},
	{"p edge 3 3\n", "the header"},
	{"p cnf -3 3\n", "the header"},
	{"p cnf 1 1\n1 0\np cnf 1 1\n", "x.cnf:3: a second header"},
	{"1 1 0\np cnf 1 1\n", "x.cnf:2: the header comes after"},
	{"p cnf 4000000000 1\n1 0\n", "claims 4000000000 variables"},
	{"p cnf 90000000 1\n1 0\n", "90000000 variables are past the limit"},
	{"p cnf 1 1\n4294967297 0\n", "past the limit of 100000000 variables"},
	{"h -99999999999999999999 0\n", "past the limit of 100000000 variables"},
	{"h 9999999 0\n", "without gaps"},
	{"Benchmarks of 2013\n", "not a CNF or WCNF file"},
	{"% a comment of another format\n", "not a CNF or WCNF file"},
	{"\x1b[2J" + strings.Repeat("x", 200_000), `"\x1b[2Jxxx`},
	{"<!DOCTYPE html>\n<html>", "HTML page"},
	{"version https://git-lfs.github.com/spec/v1\n", "Git LFS pointer"},
	{"PK\x03\x04", "zip archive"},
	{"a.cnf" + strings.Repeat("\x00", 252) + "ustar" + strings.Repeat("\x00", 800), "tar archive"},
}

func TestFaults(t *testing.T) {
	for _, fault := range faults {
		texts := []string{fault.text}
		if strings.TrimSpace(fault.text) != "" {
			texts = append(texts, fault.text+padding)
		}
		for _, text := range texts {
			if _, err := read(text); !input.IsBad(err) || !strings.Contains(err.Error(), fault.want) || len(err.Error()) > 300 {
				t.Errorf("%.60q: got %.400v; want %s", text, err, fault.want)
			}
		}
	}
}

func TestNotes(t *testing.T) {
	for text, want := range map[string]string{
		"c nothing else\n": "only comments",
		"p cnf 1 3\n1 0\n": "promises 3 clauses but 1 follow",
	} {
		if notes := mustRead(t, text).Notes(); len(notes) != 1 || !strings.Contains(notes[0], want) {
			t.Errorf("%q: notes %q; want %s", text, notes, want)
		}
	}
}

// TestPieceBoundaries slides a text across the end of the first piece.
func TestPieceBoundaries(t *testing.T) {
	const rest = "\r\np wcnf 12 2 99\r\n99 1 -12 0\r\nc two words\r\n4 3\r\n0\r\n"
	for shift := range len(rest) + 2 {
		head := "c " + strings.Repeat("x", pieceSize-shift)
		if got := spell(mustRead(t, head+rest)); got != "12: h[1 -12] 4[3]" {
			t.Fatalf("shift %d: %s", shift, got)
		}
		if _, err := read(head + rest + "?"); err == nil || !strings.HasPrefix(err.Error(), "x.cnf:7:") {
			t.Fatalf("shift %d: %v; want line 7", shift, err)
		}
	}
}

func TestLongLines(t *testing.T) {
	text := "c" + strings.Repeat(" 1 0", pieceSize) + "\nh" + strings.Repeat(" -123", 100_000) + " 0"
	if f := mustRead(t, text); f.Clauses() != 1 || f.Literals() != 100_000 || f.Features().MaxDegree != 100_000 {
		t.Errorf("%d clauses, %d literals, %+v", f.Clauses(), f.Literals(), f.Features())
	}
}

func allocatedBy(work func()) uint64 {
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	work()
	runtime.ReadMemStats(&after)
	return after.TotalAlloc - before.TotalAlloc
}

func TestHeaderAllocatesNothing(t *testing.T) {
	for _, text := range []string{"p cnf 1 9000000000\n1 0\n", "p cnf 99000000 200000000\n1 0\n"} {
		if bytes := allocatedBy(func() { _, _ = read(text) }); bytes > 1<<20 {
			t.Errorf("%q allocated %d bytes", text, bytes)
		}
	}
}

func saved(t testing.TB, content []byte) string {
	path := filepath.Join(t.TempDir(), "x.cnf")
	if err := os.WriteFile(path, content, 0o600); err != nil {
		t.Fatal(err)
	}
	return path
}

func TestLoadAllocatesLittleMoreThanItKeeps(t *testing.T) {
	path := saved(t, bytes.Repeat([]byte("7 101 -202 303 0\n"), 1_000_000))
	var f *Formula
	allocated := allocatedBy(func() { f, _ = Load(path) })
	if f == nil || f.Clauses() != 1_000_000 || f.Bytes() > 26e6 || allocated > 36e6 {
		t.Errorf("allocated %d bytes for a formula that needs 24e6", allocated)
	}
}

func TestSuspectFileIsCountedBeforeItIsStored(t *testing.T) {
	text := bytes.Repeat([]byte("7 1 -2 3 0\n"), 1_000_000)
	if f, err := Load(saved(t, gzipped(text))); err != nil || f.Clauses() != 1_000_000 || f.Bytes() != 24e6 {
		t.Errorf("the formula does not hold exactly what it needs; %v", err)
	}
	path := saved(t, gzipped(append(text, '?')))
	var err error
	if allocated := allocatedBy(func() { _, err = Load(path) }); err == nil || allocated > 12e6 {
		t.Errorf("%d bytes went into finding the fault %v", allocated, err)
	}
}

func TestCountingStopsAtTheLimit(t *testing.T) {
	l := loader{name: "x.cnf", counting: true, dropped: size{literals: MaxLiterals - 2}}
	if err := l.read(strings.NewReader("h 1 2 3 0")); err == nil || !strings.Contains(err.Error(), "limit of 500000000 literals") {
		t.Errorf("past the limit: %v", err)
	}
}

func FuzzRead(f *testing.F) {
	for _, form := range forms {
		f.Add([]byte(form.text))
	}
	for _, fault := range faults {
		f.Add([]byte(fault.text[:min(len(fault.text), 600)]))
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		formula, err := Read(bytes.NewReader(data), "x")
		if err != nil {
			if !input.IsBad(err) {
				t.Fatalf("not an input error: %v", err)
			}
			return
		}
		var written strings.Builder
		if err := formula.Write(&written); err != nil {
			t.Fatal(err)
		}
		if again := mustRead(t, written.String()); again.Digest() != formula.Digest() {
			t.Fatalf("%s was written and read as %s", spell(formula), spell(again))
		}
	})
}
