package input

import (
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/unicode"
	"pgregory.net/rapid"

	"racetune/internal/dev/testenv/property"
)

func TestDecodeUndoesEveryWayOfSaving(t *testing.T) {
	encodings := []encoding.Encoding{
		unicode.UTF8, unicode.UTF8BOM,
		unicode.UTF16(unicode.LittleEndian, unicode.UseBOM), unicode.UTF16(unicode.BigEndian, unicode.UseBOM),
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

func TestOtherBytesAreHarmlessInCommentsAlone(t *testing.T) {
	for line, harmless := range map[string]bool{
		"# J\xfcrgen": true, "a: é # \xe9": true, `x "-x " r (0, 1)# ` + "\xb5s": true, "help: it's fine # \xe9": true,
		"a: \xe9": false, "a: \xe9 # b": false, "a: 'b # \xe9'": false, "a: b#\xe9": false, "a\x00:\x00": false,
	} {
		err := checkText("f", Decode([]byte("first\n"+line)))
		if harmless != (err == nil) || !harmless && !regexp.MustCompile(`^f:2: .*save the file as UTF-8`).MatchString(err.Error()) {
			t.Errorf("%q: got %v", line, err)
		}
	}
}
