package dump

import (
	"bufio"
	"encoding/json"
	"io"

	"racetune/internal/study"
)

// JSONLines writes one object on a line for each run, with its parameters under "config".
func JSONLines(w io.Writer, s *study.Study) error { return writeObjects(w, s, "", "", "") }

// JSON writes the objects of JSONLines as one array.
func JSON(w io.Writer, s *study.Study) error { return writeObjects(w, s, "[\n ", ",", "]\n") }

func writeObjects(w io.Writer, s *study.Study, opening, separator, closing string) error {
	out := bufio.NewWriter(w)
	line := []byte(opening)
	for r, err := range rows(s) {
		if err != nil {
			return err
		}
		line = appendMembers(append(line, '{'), r.fixed)
		if r.measures != nil {
			line = append(appendMembers(append(line, `,"measures":{`...), r.measures), '}')
		}
		line = appendMembers(append(line, `,"config":{`...), r.config)
		if _, err := out.Write(append(line, "}}\n"...)); err != nil {
			return err
		}
		line, opening = append(line[:0], separator...), ""
	}
	if _, err := out.WriteString(opening + closing); err != nil {
		return err
	}
	return out.Flush()
}

func appendMembers(line []byte, cells []cell) []byte {
	for i, c := range cells {
		if i > 0 {
			line = append(line, ',')
		}
		line = append(appendString(line, c.name), ':')
		switch c.kind {
		case missing:
			line = append(line, "null"...)
		case literal:
			line = append(line, c.value...)
		case text:
			line = appendString(line, c.value)
		}
	}
	return line
}

func appendString(line []byte, s string) []byte {
	quoted, _ := json.Marshal(s) // a string always marshals
	return append(line, quoted...)
}
