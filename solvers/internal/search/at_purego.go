//go:build purego

package search

func at[T any, I index](items []T, i I) *T { return &items[i] }
