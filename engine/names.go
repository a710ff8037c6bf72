package engine

import (
	"fmt"
	"slices"
	"strings"
)

func nameOf[T ~uint8](value T, names []string) string {
	if int(value) >= len(names) {
		return fmt.Sprintf("unknown(%d)", uint8(value))
	}
	return names[value]
}

func parseName[T ~uint8](what, name string, names []string) (T, error) {
	k := slices.Index(names, strings.ToLower(name))
	if k < 0 {
		return 0, fmt.Errorf("unknown %s %q; choose from %s", what, name, strings.Join(names, ", "))
	}
	return T(k), nil
}
