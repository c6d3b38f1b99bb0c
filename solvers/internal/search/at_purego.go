//go:build purego

package search

func at[T any, I ~int | ~int32 | ~uint32 | ~uint64](items []T, i I) *T { return &items[i] }
