package atomicfile

import (
	"os"
	"path/filepath"
	"regexp"
	"strconv"
)

// descriptorFolder matches where Linux, macOS and the BSDs list a process's open files.
var descriptorFolder = regexp.MustCompile(`^/(?:dev|proc/(\d+)(?:/task/\d+)?)/fd$`)

// descriptorAt reports whether path itself, and not what it links to, names an
// open file. The number is -1 if that is another process's.
func descriptorAt(path string) (number int, ok bool) {
	folder, name := filepath.Split(path)
	number, err := strconv.Atoi(name)
	if err != nil {
		return 0, false
	}
	folder, _ = filepath.Abs(folder) // on failure "", which matches nothing
	folder, _ = filepath.EvalSymlinks(folder)
	match := descriptorFolder.FindStringSubmatch(folder)
	if match != nil && match[1] != "" && match[1] != strconv.Itoa(os.Getpid()) {
		return -1, true
	}
	return number, match != nil
}

// openStream opens a descriptor, a device or a pipe. It returns nil for a
// regular file, and for one that does not exist.
func openStream(path string) (*os.File, error) {
	number, isDescriptor := descriptorAt(followLinks(path))
	switch {
	case isDescriptor && number >= 0:
		return duplicate(number, path) // a fresh open would not share the shell's offset
	case isDescriptor:
		return os.OpenFile(path, os.O_WRONLY|os.O_APPEND, 0)
	case IsStream(path):
		return os.OpenFile(path, os.O_WRONLY, 0)
	}
	return nil, nil
}

// IsStream reports whether path is a descriptor, a device or a pipe, which Write does not replace.
func IsStream(path string) bool {
	if _, isDescriptor := descriptorAt(followLinks(path)); isDescriptor {
		return true
	}
	info, err := os.Stat(path)
	return err == nil && !info.Mode().IsRegular() && !info.IsDir()
}

// IsStdout reports whether path names the process's standard output, as /dev/stdout does.
func IsStdout(path string) bool {
	number, isDescriptor := descriptorAt(followLinks(path))
	return isDescriptor && number == 1
}

// followLinks, unlike filepath.EvalSymlinks, reaches a target that does not
// exist yet, and stops at a descriptor.
func followLinks(path string) string {
	for range 40 {
		target, err := os.Readlink(path)
		if _, isDescriptor := descriptorAt(path); err != nil || isDescriptor {
			break
		}
		if !filepath.IsAbs(target) {
			// Not filepath.Join, which would cancel a ".." against a linked directory.
			dir, _ := filepath.Split(path)
			target = dir + target
		}
		path = target
	}
	return path
}
