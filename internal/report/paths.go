package report

import (
	"path/filepath"
	"regexp"
	"strings"
)

// absolutePath matches a path of two parts or more, and what stands before it. That is no word or URL.
var absolutePath = regexp.MustCompile(`(^|[^\pL\d_./~…-]|\s-\pL|file://)(/[^\s/'"]+(?:/+[^\s/'"]+)+)`)

// withoutAbsolutePaths lets a report be published as it is. A path below dir
// starts there, and any other keeps only its last part.
func withoutAbsolutePaths(text, dir string) string {
	if !strings.Contains(text, "/") {
		return text
	}
	if len(dir) > 1 {
		text = strings.ReplaceAll(text, dir+"/", "")
	}
	return absolutePath.ReplaceAllStringFunc(text, func(match string) string {
		parts := absolutePath.FindStringSubmatch(match)
		return parts[1] + "…/" + filepath.Base(parts[2])
	})
}
