//go:build !linux

package search

func preferHugePages[T any]([]T) {}
