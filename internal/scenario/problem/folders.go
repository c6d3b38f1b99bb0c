package problem

import "slices"

// ShortFolders gives as much of the end of each folder's path as tells it from the others.
func ShortFolders(folders []string) []string {
	ends := func(folder string) (ends []string) {
		for i := len(folder) - 1; i >= 0; i-- {
			if folder[i] == '/' {
				ends = append(ends, folder[i+1:])
			}
		}
		return ends
	}
	count := map[string]int{}
	for _, folder := range folders {
		for _, end := range append(ends(folder), folder) {
			count[end]++
		}
	}
	names := slices.Clone(folders)
	for i, folder := range folders {
		own := ends(folder)
		if at := slices.IndexFunc(own, func(end string) bool { return count[end] == 1 }); at >= 0 {
			names[i] = own[at]
		}
	}
	return names
}
