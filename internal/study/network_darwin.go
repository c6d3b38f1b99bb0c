package study

import "golang.org/x/sys/unix"

// isNetworkFileSystem answers yes when in doubt, which costs only speed.
func isNetworkFileSystem(dir string) bool {
	var info unix.Statfs_t
	return unix.Statfs(dir, &info) != nil || info.Flags&unix.MNT_LOCAL == 0
}
