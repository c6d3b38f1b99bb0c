package scenario

import (
	"cmp"
	"math"
	"os"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/kballard/go-shellquote"
	"go.yaml.in/yaml/v3"

	"racetune/internal/base/input"
	"racetune/internal/run/program"
	"racetune/solvers"
)

var familyName = regexp.MustCompile(`^[A-Za-z][\w-]*$`)

func (r *nativeReader) readFamilies(doc *nativeDocument) {
	lone := &doc.Lone
	if lone.Command.line > 0 && len(doc.Families) == 0 {
		r.readOutside("", lone)
		return
	}
	if line := max(lone.Command.line, lone.programLine(), lone.Parameters.line(), lone.Forbidden.line); line > 0 {
		r.failf(line, "this describes one program or family; give it a `command`, or with `families` move it under a name there")
	}
	for _, e := range doc.Families {
		var family nativeFamily
		if !r.decode(e.node, family.fields()) {
			continue
		}
		builtIn, err := solvers.Find(e.name.value)
		switch outside := family.Command.line > 0; {
		case outside && err == nil:
			r.failf(e.name.line, "%s is a built-in family; give your program another name", e.name.value)
		case outside && !familyName.MatchString(e.name.value):
			r.failf(e.name.line, "a family's name starts with a letter and holds only letters, digits, - and _")
		case outside:
			r.readOutside(e.name.value, &family)
		case err != nil:
			r.failf(e.name.line, "%w; an outside program needs a `command`", err)
		case family.programLine()+family.Measures.line() > 0:
			r.failf(cmp.Or(family.programLine(), family.Measures.line()), "the built-in family %s takes only `parameters` and `forbidden`", builtIn.Name)
		case slices.ContainsFunc(r.Families, func(f Family) bool { return f.Name == builtIn.Name }):
			r.failf(e.name.line, "%s is given twice; remove one", builtIn.Name)
		default:
			r.Families = append(r.Families, Family{Name: builtIn.Name, Space: r.builtInSpace(builtIn, &family, e.name.line)})
		}
	}
}

// programLine is the line of some key that only an outside program can have, or 0.
func (f *nativeFamily) programLine() int {
	return cmp.Or(f.Result.Line, f.Progress.line, f.ExitCodes.line, f.Spelling.line, f.Folder.line, f.Env.line(),
		f.Anytime.line, f.Timeout.line, f.Grace.line, f.Memory.line, f.Retries.line, f.ParameterFile.line)
}

func (e entries) line() int {
	if len(e) == 0 {
		return 0
	}
	return e[0].name.line
}

func (r *nativeReader) readOutside(name string, f *nativeFamily) {
	faults := r.faults
	spec := &program.Spec{
		Words: r.commandWords(f.Command), Dir: r.dir, Retries: int(f.Retries.value),
		Timeout: r.duration(f.Timeout).Seconds(), Grace: r.duration(f.Grace).Seconds(),
	}
	if f.Retries.value > math.MaxUint8 {
		r.failf(f.Retries.line, "the limit is %d retries", math.MaxUint8)
	}
	r.readResult(spec, f)
	r.readMeasures(spec, f.Measures)
	if spec.Progress = f.Progress.value; spec.Progress != "" {
		r.check(f.Progress.line, program.CheckProgress(spec.Progress))
	}
	if f.Anytime.given() {
		spec.Anytime = &f.Anytime.value
	}
	r.readFolder(spec, f.Folder)
	if path, err := spec.Executable(); len(spec.Words) > 0 && r.faults == faults && (err != nil || !exists(path)) {
		r.failf(f.Command.line, "cannot find the program %q; install it, or give its path from %s", spec.Words[0], cmp.Or(spec.Dir, r.dir))
	}
	for _, code := range f.ExitCodes.items {
		n, err := strconv.ParseUint(code.value, 10, 8)
		if err != nil {
			r.failf(code.line, "%q is not an exit code; write a list of numbers up to 255, such as [10, 20]", code.value)
		}
		spec.ExitCodes = append(spec.ExitCodes, int(n))
	}
	for _, variable := range f.Env {
		if name := variable.name; name.value == "" || strings.Contains(name.value, "=") {
			r.failf(name.line, "write each variable as `NAME: value`")
		}
		spec.Env = append(spec.Env, variable.name.value+"="+r.text(variable.node))
	}
	if f.Memory.given() {
		var err error
		if spec.Memory, err = input.ParseBytes(f.Memory.value); r.check(f.Memory.line, err) && spec.Memory < 1<<20 {
			r.failf(f.Memory.line, "no program runs in %d bytes; give the limit a unit, such as 2GB", spec.Memory)
		}
	}
	family := Family{Name: name, Program: spec}
	family.Space, spec.Switches = r.outsideSpace(f, name)
	r.Families = append(r.Families, family)
}

var (
	placeholder    = regexp.MustCompile(`\$?\{(\w+)\}`)
	shellOperators = []string{"|", "||", "&&", "&", ";", "<", ">", ">>", "2>", "2>&1", ">/dev/null", "2>/dev/null"}
)

func (r *nativeReader) commandWords(command words) []string {
	texts := command.texts()
	if command.single {
		var err error
		if texts, err = shellquote.Split(texts[0]); err != nil {
			r.failf(command.line, "the command has an unclosed quote or ends in a backslash")
			return nil
		}
		if at := slices.IndexFunc(texts, func(text string) bool { return slices.Contains(shellOperators, text) }); at >= 0 {
			r.failf(command.line, "the command is not run by a shell, so %q would be an argument; put it in a script, "+
				"or write the command as a list if that is meant", texts[at])
		}
	}
	if len(texts) == 0 || texts[0] == "" || texts[0] == "{params}" {
		r.failf(command.line, "the command must start with the program to run")
	}
	for _, text := range texts {
		if strings.Contains(text, "{params}") && text != "{params}" {
			r.failf(command.line, "{params} becomes several words, so it must be a word of its own")
		}
		r.checkPlaceholders(word{text, command.line}, program.Placeholders)
	}
	return texts
}

// checkPlaceholders refuses a misspelt placeholder. A shell's ${name} is none.
func (r *nativeReader) checkPlaceholders(template word, known []string) {
	for _, match := range placeholder.FindAllStringSubmatch(template.value, -1) {
		if match[0][0] != '$' && !slices.Contains(known, match[1]) {
			hint := "; there are {" + strings.Join(known, "}, {") + "}"
			if slices.Contains(known, "params") {
				hint += ". To pass parameters by position, write {params} and `spelling: \"{value}\"`"
			}
			r.failf(template.line, "unknown placeholder %s%s", match[0], cmp.Or(input.Suggest(match[1], known), hint))
		}
	}
}

var plainResults = map[string]program.Protocol{"cputime": program.CPUTime, "sat": program.SAT, "maxsat": program.MaxSAT}

func (r *nativeReader) readResult(spec *program.Spec, f *nativeFamily) {
	const forms = "write `result:` and cputime, sat, maxsat, {regex: 'cost (\\S+)'} or {json: cost}"
	node := input.Resolve(&f.Result)
	var where struct{ Regex, JSON word }
	switch {
	case node.IsZero() || isEmpty(node):
		r.failf(f.Command.line, "where does the program put its result? %s", forms)
	case node.Kind == yaml.ScalarNode && !slices.Contains([]string{"regex", "json"}, input.FoldKey(node.Value)):
		spec.Protocol = choice(r, "result", word{node.Value, node.Line}, plainResults)
	case node.Kind == yaml.MappingNode && !r.decode(node, input.Fields{"regex": &where.Regex, "json": &where.JSON}):
	case (where.Regex.value == "") == (where.JSON.value == ""):
		r.failf(node.Line, "the result needs one pattern or one field; %s", forms)
	case where.JSON.value != "":
		spec.Protocol, spec.Field = program.JSON, where.JSON.value
	default:
		spec.Protocol, spec.Pattern = program.Regex, where.Regex.value
		_, err := program.CompilePattern(spec.Pattern)
		r.check(where.Regex.line, err)
	}
}

// readFolder sets where the program runs. Files that its command names start at that folder,
// except in the scratch folder, where they start at the scenario's.
func (r *nativeReader) readFolder(spec *program.Spec, folder word) {
	if folder.value != "scratch" {
		spec.Dir = cmp.Or(r.existing(folder), r.dir)
		return
	}
	spec.Dir = ""
	for i, text := range spec.Words {
		if info, err := os.Stat(r.path(text)); err == nil && !info.IsDir() {
			spec.Words[i] = r.path(text)
		}
	}
}
