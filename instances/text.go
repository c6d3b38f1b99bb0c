package instances

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"unicode/utf8"

	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"

	"racetune/internal/base/input"
)

// A text is a file's content with its compression and any UTF-16 taken off.
type text struct {
	reader      io.Reader
	verbatim    bool   // the text is the file's own bytes
	compression string // "" if there is none
	read        int64
	closers     []func()
}

// headSize is enough to see the mark of a tar archive.
const headSize = 512

func openText(r io.Reader) (*text, error) {
	t := &text{reader: r, verbatim: true}
	if err := t.unwrap(); err != nil {
		t.close()
		return nil, err
	}
	return t, nil
}

// unwrap takes off one layer after another until it sees text.
func (t *text) unwrap() error {
	const maxLayers = 4 // a download is sometimes compressed a second time
	for range maxLayers {
		buffered := bufio.NewReader(t.reader)
		t.reader = buffered
		head, err := buffered.Peek(headSize)
		if err != nil && !errors.Is(err, io.EOF) {
			return t.explain(err)
		}
		if c := compressionOf(head); c != nil {
			t.verbatim, t.compression = false, c.name
			if t.reader, err = c.open(buffered, head); err != nil {
				return t.explain(err)
			}
			if closer, ok := t.reader.(interface{ Close() }); ok {
				t.closers = append(t.closers, closer.Close)
			}
		} else if bytes.HasPrefix(head, []byte{0xff, 0xfe}) || bytes.HasPrefix(head, []byte{0xfe, 0xff}) {
			t.verbatim = false
			t.reader = transform.NewReader(buffered, unicode.BOMOverride(transform.Nop))
		} else {
			return refuseImpostor(head)
		}
	}
	return errors.New("the file is compressed several times over; unpack it first")
}

func refuseImpostor(head []byte) error {
	const tarMark = 257
	switch {
	case bytes.HasPrefix(head, []byte("PK\x03\x04")):
		return errors.New("this is a zip archive, not a formula; unpack it and give the folder")
	case len(head) == headSize && bytes.HasPrefix(head[tarMark:], []byte("ustar")) && head[tarMark-1] == 0:
		return errors.New("this is a tar archive, not a formula; unpack it and give the folder")
	}
	if what := input.Impostor(head); what != "" {
		return fmt.Errorf("this is not a formula but %s", what)
	}
	return nil
}

// fill reads until the buffer is full, and returns io.EOF at the text's proper end.
func (t *text) fill(buffer []byte) (n int, err error) {
	for n < len(buffer) && err == nil {
		var more int
		more, err = t.reader.Read(buffer[n:])
		n += more
	}
	if t.read += int64(n); t.read > maxText {
		return n, fmt.Errorf("the text is past the limit of %d GiB after decompression; use a smaller instance", maxText>>30)
	}
	if err != nil && !errors.Is(err, io.EOF) {
		err = t.explain(err)
	}
	return n, err
}

// damage reads on for a while to learn whether nonsense in the text comes from a damaged archive,
// which shows only at the next checksum.
func (t *text) damage() error {
	if t.compression == "" {
		return nil
	}
	if _, err := io.CopyN(io.Discard, t.reader, 8<<20); err != nil && !errors.Is(err, io.EOF) {
		return t.explain(err)
	}
	return nil
}

func (t *text) explain(err error) error {
	var system *fs.PathError
	switch {
	case errors.As(err, &system):
		return fmt.Errorf("cannot read the file: %w", system.Err)
	case t.compression == "":
		return fmt.Errorf("cannot read the file: %w", err)
	case isWindowError(err):
		return fmt.Errorf("the %s archive needs a dictionary past the limit of %d MiB; unpack it first", t.compression, maxWindow>>20)
	case errors.Is(err, io.ErrUnexpectedEOF) || errors.Is(err, io.EOF):
		return fmt.Errorf("the %s archive is cut off (truncated); copy or download it again", t.compression)
	}
	return fmt.Errorf("the %s archive is damaged or cut off (%v); copy or download it again", t.compression, err) //nolint:errorlint // the decoder's error is only shown
}

func (t *text) close() {
	for _, closeLayer := range t.closers {
		closeLayer()
	}
}

// encodingHint ends the message about a word that is not UTF-8 text.
func encodingHint(word []byte) string {
	if utf8.Valid(word) && bytes.IndexByte(word, 0) < 0 {
		return ""
	}
	return ", or it is in another encoding; if so, save it as UTF-8"
}
