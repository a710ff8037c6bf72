//go:build !unix

package atomicfile

import (
	"errors"
	"os"
)

// duplicate is never reached, as these systems give descriptors no paths.
func duplicate(int, string) (*os.File, error) { return nil, errors.ErrUnsupported }
