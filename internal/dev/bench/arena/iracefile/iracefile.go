// Package iracefile writes the benchmarks' spaces as irace reads them.
package iracefile

import (
	"fmt"
	"strconv"
	"strings"

	"racetune/space"
)

// inR spells simple conditions as R does.
var inR = strings.NewReplacer("&&", "&", "||", "|", "== true", `== "true"`, "== false", `== "false"`, " in [", " %in% c(", "]", ")")

// Parameters returns a parameter file.
func Parameters(s *space.Space) string {
	var b strings.Builder
	for _, p := range s.Params() {
		kind := map[space.Kind]string{space.Real: "r", space.Integer: "i", space.Categorical: "c", space.Boolean: "c", space.Ordinal: "o"}[p.Kind]
		domain := `"` + strings.Join(p.Values, `", "`) + `"`
		if p.Numeric() {
			domain = strconv.FormatFloat(p.Low, 'f', -1, 64) + ", " + strconv.FormatFloat(p.High, 'f', -1, 64)
		}
		if p.Log {
			kind += ",log"
		}
		fmt.Fprintf(&b, "%s \"--%s \" %s (%s)", identifier(p.Name), p.Name[strings.LastIndex(p.Name, ".")+1:], kind, domain)
		if p.When != "" {
			b.WriteString(" | " + identifier(inR.Replace(p.When)))
		}
		b.WriteByte('\n')
	}
	if rules := s.Forbidden(); len(rules) > 0 {
		fmt.Fprintf(&b, "[forbidden]\n%s\n", identifier(inR.Replace(strings.Join(rules, "\n"))))
	}
	return b.String() + "[global]\ndigits = 10\n"
}

// identifier hides the hyphen of a family's name from R; the caller's R script puts it back.
var identifier = strings.NewReplacer("`", "", "-walksat.", "__walksat.").Replace

// Configurations returns a file of initial configurations.
func Configurations(s *space.Space, starts ...space.Config) string {
	lines := make([]string, len(starts)+1)
	for _, p := range s.Params() {
		lines[0] += identifier(p.Name) + " "
		for i, start := range starts {
			value := "NA"
			if start.Active(p.Name) {
				value = start.Text(p.Name)
			}
			lines[i+1] += value + " "
		}
	}
	return strings.Join(lines, "\n") + "\n"
}
