// Package version tells which build of racetune is running.
package version

import "runtime/debug"

// A release build sets these with the linker's -X.
var release, commit = "0.1.0", ""

// Commit is the git commit that was built, with "-modified" if the work tree
// differed from it. It is "" if the build recorded none.
func Commit() string {
	info, ok := debug.ReadBuildInfo()
	if commit != "" || !ok {
		return commit
	}
	var revision, modified string
	for _, setting := range info.Settings {
		switch {
		case setting.Key == "vcs.revision":
			revision = setting.Value
		case setting.Key == "vcs.modified" && setting.Value == "true":
			modified = "-modified"
		}
	}
	return revision + modified
}

// Release is the version number.
func Release() string { return release }

// String is the release, and the start of the commit if that is known.
func String() string {
	if c := Commit(); c != "" {
		return release + "+" + c[:min(len(c), 12)]
	}
	return release
}
