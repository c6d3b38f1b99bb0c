// Package settings fills the flags that the command line left out: first from
// RACETUNE_* in the environment, then from racetune.yaml.
package settings

import (
	"errors"
	"fmt"
	"maps"
	"os"
	"slices"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"
	"github.com/spf13/viper"
	"go.yaml.in/yaml/v3"

	"racetune/internal/base/input"
)

// File is read from the current folder.
const File = "racetune.yaml"

const (
	formatVersion = "1"
	fromElsewhere = "racetune/setting" // the annotation of a flag that Apply filled
)

// Apply fills each flag of cmd that was not given. In the file, a key is a flag's
// name, for all commands that have it, or a command's name above keys for it alone.
func Apply(cmd *cobra.Command) error {
	file, err := readFile(cmd)
	if err != nil {
		return err
	}
	v := viper.New()
	v.SetEnvPrefix("racetune")
	v.SetEnvKeyReplacer(strings.NewReplacer("-", "_"))
	v.AutomaticEnv()
	if err := errors.Join(v.BindPFlags(cmd.Flags()), v.MergeConfigMap(file)); err != nil {
		return err
	}
	var faults []error
	cmd.Flags().VisitAll(func(flag *pflag.Flag) {
		if flag.Changed || flag.Name == "help" || !v.IsSet(flag.Name) {
			return
		}
		if e, inFile := v.Get(flag.Name).(entry); inFile {
			if err := set(cmd.Flags(), flag, e.values...); err != nil {
				faults = append(faults, input.Errorf(File, e.line, "%w", err))
			}
		} else if err := set(cmd.Flags(), flag, v.GetString(flag.Name)); err != nil {
			faults = append(faults, input.Usagef("RACETUNE_%s: %w", strings.ToUpper(strings.ReplaceAll(flag.Name, "-", "_")), err))
		}
	})
	return errors.Join(faults...)
}

// Typed reports whether a flag was given on the command line itself.
func Typed(flag *pflag.Flag) bool { return flag.Changed && flag.Annotations[fromElsewhere] == nil }

func set(flags *pflag.FlagSet, flag *pflag.Flag, values ...string) error {
	if _, isList := flag.Value.(pflag.SliceValue); !isList && len(values) > 1 {
		return fmt.Errorf("%s takes one value, not a list", flag.Name)
	}
	for _, value := range values {
		if on, err := input.ParseBool(value); err == nil && flag.Value.Type() == "bool" {
			value = fmt.Sprint(on)
		}
		if err := flags.Set(flag.Name, value); err != nil {
			return err
		}
	}
	return flags.SetAnnotation(flag.Name, fromElsewhere, []string{})
}

// entry is a key of the file. Its values stay text, since viper's own decoding would read 010 as 8.
type entry struct {
	values []string
	line   int
}

func readFile(running *cobra.Command) (map[string]any, error) {
	if _, err := os.Lstat(File); err != nil {
		return nil, nil
	}
	text, err := input.ReadText(File)
	if err != nil {
		return nil, err
	}
	top, err := input.ParseYAML(File, text)
	if err != nil {
		return nil, err
	}
	if top.Kind != yaml.MappingNode {
		return nil, input.Errorf(File, top.Line, "expected `flag: value` lines, such as `seed: 7`")
	}
	commands := running.Root().Commands()
	general, own := map[string]entry{}, map[string]entry{}
	var faults []error
	for pair := range slices.Chunk(top.Content, 2) {
		key, value := pair[0], pair[1]
		at := slices.IndexFunc(commands, func(c *cobra.Command) bool { return c.Name() == input.FoldKey(key.Value) })
		switch {
		case input.FoldKey(key.Value) == "version":
			if value.Value != formatVersion {
				faults = append(faults, input.Errorf(File, key.Line, "version %s is not known here; this racetune reads version %s", value.Value, formatVersion))
			}
		case at >= 0 && value.Kind == yaml.MappingNode:
			section := map[string]entry{}
			for pair := range slices.Chunk(value.Content, 2) {
				faults = append(faults, add(section, flagNames(commands[at]), pair[0], pair[1]))
			}
			if commands[at] == running {
				own = section
			}
		default:
			faults = append(faults, add(general, flagNames(commands...), key, value))
		}
	}
	maps.Copy(general, own)
	file := map[string]any{} // as viper takes it
	for name, e := range general {
		file[name] = e
	}
	return file, errors.Join(faults...)
}

func add(entries map[string]entry, names []string, key, value *yaml.Node) error {
	at := slices.IndexFunc(names, func(name string) bool { return input.FoldKey(name) == input.FoldKey(key.Value) })
	if at < 0 {
		hint := input.Suggest(key.Value, names)
		if hint == "" {
			hint = "; the keys are the names of flags (a scenario needs another file name)"
		}
		return input.Errorf(File, key.Line, "unknown key %q%s", key.Value, hint)
	}
	if first, twice := entries[names[at]]; twice {
		return input.Errorf(File, key.Line, "%s is also set on line %d; keep one", names[at], first.line)
	}
	e, items := entry{line: key.Line}, []*yaml.Node{value}
	if value.Kind == yaml.SequenceNode {
		items = value.Content
	}
	for _, item := range items {
		if item.Kind != yaml.ScalarNode || item.ShortTag() == "!!null" {
			return input.Errorf(File, key.Line, "%s needs a value, as on the command line", names[at])
		}
		e.values = append(e.values, item.Value)
	}
	entries[names[at]] = e
	return nil
}

func flagNames(commands ...*cobra.Command) []string {
	var names []string
	for _, cmd := range commands {
		cmd.Flags().VisitAll(func(flag *pflag.Flag) { names = append(names, flag.Name) })
	}
	return names
}

// ExplainFlagError adds the nearest flag to the error about an unknown one.
func ExplainFlagError(cmd *cobra.Command, err error) error {
	var unknown *pflag.NotExistError
	if errors.As(err, &unknown) {
		return fmt.Errorf("%w%s", err, input.Suggest(unknown.GetSpecifiedName(), flagNames(cmd)))
	}
	return err
}
