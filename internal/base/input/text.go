package input

import (
	"errors"
	"io"
	"io/fs"
	"os"
	"regexp"
	"strings"
	"syscall"
	"unicode/utf8"

	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"
)

// MaxText is the size limit of every text file that is read whole.
const MaxText = 128 << 20

// Open opens a file for reading, with an Error that says why it cannot.
func Open(path string) (*os.File, error) {
	f, err := os.Open(path)
	if err != nil {
		return nil, FileError(path, err)
	}
	if info, err := f.Stat(); err == nil && info.IsDir() {
		f.Close()
		return nil, Errorf(path, 0, "this is a folder; name a file in it")
	}
	return f, nil
}

// FileError puts a failure to reach a file in plain words.
func FileError(path string, err error) error {
	switch {
	case errors.Is(err, syscall.ELOOP):
		return Errorf(path, 0, "a loop of symbolic links; remove one of them")
	case errors.Is(err, fs.ErrNotExist):
		if to, err := os.Readlink(path); err == nil {
			return Errorf(path, 0, "a symbolic link to %s, which is missing; mend or remove the link", to)
		}
		return Errorf(path, 0, "%w; check the path", syscall.ENOENT)
	case errors.Is(err, fs.ErrPermission):
		return Errorf(path, 0, "%w; check its owner and mode", syscall.EACCES)
	}
	var inPath *fs.PathError
	if errors.As(err, &inPath) {
		err = inPath.Err
	}
	return Errorf(path, 0, "%w", err)
}

// ReadText reads a text file as Decode does, and refuses what is not text.
func ReadText(path string) (string, error) {
	f, err := Open(path)
	if err != nil {
		return "", err
	}
	defer f.Close()
	data, err := io.ReadAll(io.LimitReader(f, MaxText+1))
	if err != nil {
		return "", FileError(path, err)
	}
	if len(data) > MaxText {
		return "", Errorf(path, 0, "larger than the limit of %d MB for a text file; check that it is the right file", MaxText>>20)
	}
	if what := Impostor(data); what != "" {
		return "", Errorf(path, 1, "this is %s", what)
	}
	text := Decode(data)
	return text, checkText(path, text)
}

var lineEnds = strings.NewReplacer("\r\r\n", "\n", "\r\n", "\n", "\r", "\n", "\ufeff", "")

// Decode turns UTF-8, or UTF-16 with a byte-order mark, into UTF-8 whose lines end in \n.
// A byte that is neither becomes U+FFFD.
func Decode(data []byte) string {
	data, _, _ = transform.Bytes(unicode.BOMOverride(transform.Nop), data) // it replaces what it cannot read
	return strings.TrimSuffix(lineEnds.Replace(strings.ToValidUTF8(string(data), string(utf8.RuneError))), "\x1a")
}

// checkText refuses binary data, and bytes that were not UTF-8 anywhere but in a comment.
func checkText(path, text string) error {
	number := 0
	for line := range strings.Lines(text) {
		number++
		if strings.ContainsRune(line, 0) {
			return Errorf(path, number, "binary data where text was expected; save the file as UTF-8")
		}
		if before, _, garbled := strings.Cut(line, string(utf8.RuneError)); garbled && !opensComment(before) {
			return Errorf(path, number, "this line holds bytes that are not UTF-8; save the file as UTF-8")
		}
	}
	return nil
}

var (
	quoted      = regexp.MustCompile(`"[^"]*("|$)|\B'[^']*('|$)`)
	commentMark = regexp.MustCompile(`(^|[\s)\]}])#`)
)

// opensComment reports whether the start of a line holds a #, which begins a comment in all our formats.
func opensComment(start string) bool {
	return commentMark.MatchString(quoted.ReplaceAllString(start, "q"))
}

// Impostor names what a failed download or a wrong export leaves in place of a
// file, with the remedy. It returns "" for anything else.
func Impostor(head []byte) string {
	start := strings.ToLower(strings.TrimSpace(Decode(head[:min(len(head), 512)])))
	starts := func(prefix string) bool { return strings.HasPrefix(start, prefix) }
	switch {
	case starts("<!doctype html") || starts("<html") || starts("<head") || starts("<") && strings.Contains(start, "<html"):
		return "an HTML page, probably from a failed download; download the raw file again"
	case starts("<?xml"):
		return "an XML document, probably from a failed download; download the raw file again"
	case starts("version https://git-lfs"):
		return "a Git LFS pointer, not the file itself; run `git lfs pull`"
	case starts("pk\x03\x04"):
		return "a zip archive or a spreadsheet; unpack it, or save it as plain text"
	}
	return ""
}
