package input

import (
	"bytes"
	"errors"
	"io"
	"io/fs"
	"os"
	"strings"
	"syscall"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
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
	if at := strings.IndexByte(text, 0); at >= 0 {
		return "", Errorf(path, 1+strings.Count(text[:at], "\n"), "binary data where text was expected; save the file as plain text")
	}
	return text, nil
}

var lineEnds = strings.NewReplacer("\r\r\n", "\n", "\r\n", "\n", "\r", "\n", "\ufeff", "")

// Decode turns UTF-8, UTF-16 or Latin-1 text, with any byte-order mark and any
// line ends, into UTF-8 whose lines end in \n.
func Decode(data []byte) string {
	from := UTF16(data)
	if from == nil && !utf8.Valid(data) {
		data, from = bytes.TrimPrefix(data, []byte("\ufeff")), charmap.Windows1252
	}
	if from != nil {
		// These decoders replace what they cannot read, and never fail.
		data, _ = from.NewDecoder().Bytes(data)
	}
	return strings.TrimSuffix(lineEnds.Replace(string(data)), "\x1a")
}

// UTF16 returns the encoding of a file that starts with head, or nil if that
// is not UTF-16. Without a byte-order mark the first two letters must be Latin.
func UTF16(head []byte) encoding.Encoding {
	padded := func(letter int) bool {
		return len(head) >= 4 && head[letter] != 0 && head[letter+2] != 0 && head[1-letter] == 0 && head[3-letter] == 0
	}
	switch {
	case bytes.HasPrefix(head, []byte{0xff, 0xfe}) || padded(0):
		return unicode.UTF16(unicode.LittleEndian, unicode.UseBOM)
	case bytes.HasPrefix(head, []byte{0xfe, 0xff}) || padded(1):
		return unicode.UTF16(unicode.BigEndian, unicode.UseBOM)
	}
	return nil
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
