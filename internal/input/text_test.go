package input

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"pgregory.net/rapid"

	"racetune/internal/testenv/property"
)

func TestDecodeUndoesEveryWayOfSaving(t *testing.T) {
	encodings := []encoding.Encoding{
		unicode.UTF8, unicode.UTF8BOM, charmap.ISO8859_1,
		unicode.UTF16(unicode.LittleEndian, unicode.UseBOM), unicode.UTF16(unicode.BigEndian, unicode.UseBOM),
		unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM), unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM),
	}
	property.Check(t, func(t *rapid.T) {
		clean := rapid.StringMatching(`[a-z#]{2}[a-z0-9 :üé\n]{0,60}`).Draw(t, "text")
		end := rapid.SampledFrom([]string{"\n", "\r\n", "\r"}).Draw(t, "line end")
		saved, err := rapid.SampledFrom(encodings).Draw(t, "encoding").NewEncoder().String(strings.ReplaceAll(clean, "\n", end))
		if got := Decode([]byte(saved)); err != nil || got != clean {
			t.Fatalf("Decode(%q) = %q, %v; want %q", saved, got, err, clean)
		}
	})
}

func TestReadTextNamesWhatItCannotRead(t *testing.T) {
	dir := t.TempDir()
	for name, content := range map[string]string{
		"page": "\n<!DOCTYPE html>\n<html>", "pointer": "version https://git-lfs.github.com/spec/v1\n", "binary": "one\ntwo\x00",
	} {
		if err := os.WriteFile(filepath.Join(dir, name), []byte(content), 0o644); err != nil {
			t.Fatal(err)
		}
	}
	for name, to := range map[string]string{"loop": "loop", "dangling": "gone"} {
		if err := os.Symlink(to, filepath.Join(dir, name)); err != nil {
			t.Fatal(err)
		}
	}
	for name, want := range map[string]string{
		"page": "page:1: this is an HTML page", "pointer": "Git LFS pointer", "binary": "binary:2: binary data",
		"loop": "loop of symbolic links", "dangling": "link to gone", "absent": "no such file", ".": "is a folder",
	} {
		if _, err := ReadText(filepath.Join(dir, name)); !IsBad(err) || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want %q", name, err, want)
		}
	}
}
