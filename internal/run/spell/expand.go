package spell

import (
	"os"
	"regexp"
	"strings"
)

var (
	variable = regexp.MustCompile(`^\$(?:([A-Za-z_]\w*)|\{([A-Za-z_]\w*)\})`)
	tilde    = regexp.MustCompile(`^~(?:[/\s]|$)`)
	// Escapers keep Words from taking a variable's content for quotes.
	inQuotes = strings.NewReplacer(`\`, `\\`, `"`, `\"`)
	bare     = strings.NewReplacer(`\`, `\\`, `"`, `\"`, `'`, `\'`)
)

// Expand replaces ~ and $NAME in a line as a shell does, for Words to split. It runs nothing.
// syntax is the first character that a shell would act on beyond that, or "".
func Expand(line string) (expanded, syntax string) {
	var b strings.Builder
	var quote byte
	for i := 0; i < len(line); i++ {
		c := line[i]
		switch {
		case c == quote:
			quote = 0
		case quote == '\'':
		case c == '\\' && i+1 < len(line):
			b.WriteByte(c)
			i++
		case quote == 0 && (c == '"' || c == '\''):
			quote = c
		case quote == 0 && c == '~' && (i == 0 || isBlank(rune(line[i-1]))) && tilde.MatchString(line[i:]):
			b.WriteString(`"` + inQuotes.Replace(os.Getenv("HOME")) + `"`)
			continue
		case c == '$' && variable.MatchString(line[i:]):
			match, escaper := variable.FindStringSubmatch(line[i:]), bare
			if quote != 0 {
				escaper = inQuotes
			}
			b.WriteString(escaper.Replace(os.Getenv(match[1] + match[2])))
			i += len(match[0]) - 1
			continue
		case syntax == "" && (c == '$' || c == '`' || quote == 0 && strings.IndexByte("|&;<>*", c) >= 0):
			syntax = line[i : i+1]
		}
		b.WriteByte(line[i])
	}
	return b.String(), syntax
}
