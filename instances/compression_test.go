package instances

import (
	"bytes"
	"os"
	"strings"
	"testing"

	"github.com/klauspost/compress/gzip"
)

// The samples were packed by the usual programs.
var endings = []string{"gz", "bz2", "xz", "lzma", "zst"}

const sample = "3: h[1 -2] 4[3] 2[-3 -1 2]"

func packed(t *testing.T, ending string) []byte {
	t.Helper()
	data, err := os.ReadFile("testdata/sample.wcnf." + ending)
	if err != nil {
		t.Fatal(err)
	}
	return data
}

func gzipped(data []byte) []byte {
	var out bytes.Buffer
	w := gzip.NewWriter(&out)
	_, _ = w.Write(data)
	_ = w.Close()
	return out.Bytes()
}

func TestCompressionIsToldByContent(t *testing.T) {
	for _, ending := range endings {
		for _, data := range [][]byte{packed(t, ending), gzipped(packed(t, ending))} {
			if f, err := Load(saved(t, data)); err != nil || spell(f) != sample {
				t.Errorf("%s: %v, %v", ending, f, err)
			}
		}
	}
	if _, err := read(string(gzipped([]byte("<html><body>404")))); err == nil || !strings.Contains(err.Error(), "HTML") {
		t.Errorf("a compressed page: %v", err)
	}
}

func TestCutOffArchives(t *testing.T) {
	const longestMagic = 6
	for _, ending := range endings {
		data := packed(t, ending)
		for length := longestMagic; length < len(data); length++ {
			if _, err := read(string(data[:length])); err == nil || !strings.Contains(err.Error(), "cut off") {
				t.Errorf("%d of %d bytes of %s: %v", length, len(data), ending, err)
			}
		}
	}
}

func TestDamageNeverGoesUnseen(t *testing.T) {
	for _, ending := range []string{"gz", "bz2", "xz", "zst"} { // lzma has no checksum
		for at := range packed(t, ending) {
			data := packed(t, ending)
			data[at] ^= 4
			if f, err := read(string(data)); err == nil && spell(f) != sample {
				t.Errorf("%s with byte %d changed was read as %s", ending, at, spell(f))
			}
		}
	}
}

func TestHugeDictionary(t *testing.T) {
	xz, lzma := packed(t, "xz"), packed(t, "lzma")
	xz[12+bytes.Index(xz[12:], []byte("\x21\x01"))+2] = 37 // 1.5 GiB
	lzma[4] = 0x60
	for _, data := range [][]byte{xz, lzma, []byte("\x28\xb5\x2f\xfd\x00\xa8\x01\x00\x00")} {
		if _, err := read(string(data)); err == nil || !strings.Contains(err.Error(), "dictionary past the limit") {
			t.Errorf("%q: %v", data[:5], err)
		}
	}
}
