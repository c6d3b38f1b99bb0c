package instances

import (
	"bufio"
	"bytes"
	"compress/bzip2"
	"encoding/binary"
	"errors"
	"io"

	"github.com/klauspost/compress/gzip"
	"github.com/klauspost/compress/zstd"
	"github.com/ulikunitz/xz"
	"github.com/ulikunitz/xz/lzma"
)

type compression struct {
	name  string
	magic string
	open  func(r *bufio.Reader, head []byte) (io.Reader, error)
}

var compressions = []compression{
	{"gzip", "\x1f\x8b", func(r *bufio.Reader, _ []byte) (io.Reader, error) { return gzip.NewReader(r) }},
	{"bzip2", "BZh", func(r *bufio.Reader, _ []byte) (io.Reader, error) { return bzip2.NewReader(r), nil }},
	{"xz", "\xfd7zXZ\x00", openXZ},
	{"lzma", "\x5d\x00\x00", openLZMA},
	{"zstd", "\x28\xb5\x2f\xfd", openZstd},
	{"zstd", "\x50\x2a\x4d\x18", openZstd}, // pzstd starts with a skippable frame
}

func compressionOf(head []byte) *compression {
	for i, c := range compressions {
		if bytes.HasPrefix(head, []byte(c.magic)) {
			return &compressions[i]
		}
	}
	return nil
}

var errWindow = errors.New("dictionary too large")

func isWindowError(err error) bool {
	return errors.Is(err, errWindow) || errors.Is(err, zstd.ErrWindowSizeExceeded) || errors.Is(err, zstd.ErrDecoderSizeExceeded)
}

func openZstd(r *bufio.Reader, _ []byte) (io.Reader, error) {
	return zstd.NewReader(r, zstd.WithDecoderConcurrency(1), zstd.WithDecoderMaxMemory(maxWindow))
}

func openLZMA(r *bufio.Reader, head []byte) (io.Reader, error) {
	if len(head) >= 5 && binary.LittleEndian.Uint32(head[1:]) > maxWindow {
		return nil, errWindow
	}
	return lzma.NewReader(r)
}

func openXZ(r *bufio.Reader, head []byte) (io.Reader, error) {
	if xzDictionary(head) > maxWindow {
		return nil, errWindow
	}
	source := &xzSource{r: r}
	decoder, err := xz.NewReader(source)
	return xzReader{decoder, source}, err
}

// xzReader insists on the archive's closing mark. The decoder alone takes a file that is cut off
// between two blocks for a whole one.
type xzReader struct {
	decoder *xz.Reader
	source  *xzSource
}

func (x xzReader) Read(p []byte) (int, error) {
	n, err := x.decoder.Read(p)
	if errors.Is(err, io.EOF) && x.source.last != 'Y'<<8|'Z' {
		err = io.ErrUnexpectedEOF
	}
	return n, err
}

// xzSource remembers the last two bytes that were not padding.
type xzSource struct {
	r    io.Reader
	last uint16
}

func (s *xzSource) Read(p []byte) (int, error) {
	n, err := s.r.Read(p)
	for _, b := range p[:n] {
		if b != 0 {
			s.last = s.last<<8 | uint16(b)
		}
	}
	return n, err
}

// xzDictionary returns the dictionary size that the first block asks for, or 0 if it does not say.
// The decoder would allocate it unasked.
func xzDictionary(head []byte) uint64 {
	const flagsAt, lzma2 = 13, "\x21\x01"
	if len(head) <= flagsAt {
		return 0
	}
	rest := head[flagsAt+1:]
	for _, sizeFlag := range []byte{0x40, 0x80} {
		if _, n := binary.Uvarint(rest); head[flagsAt]&sizeFlag != 0 && n > 0 {
			rest = rest[n:]
		}
	}
	if len(rest) < 3 || string(rest[:2]) != lzma2 || rest[2] > 40 {
		return 0
	}
	return uint64(2|rest[2]&1) << (rest[2]/2 + 11)
}
