// Package released has only tests, which hold matscale to what its releases
// promise.
//
// Each text file in testdata is a sorted record with one promise on a line. A
// test describes today's program in the same way, and fails if a recorded line
// is missing. Lines that are not yet recorded pass. To add them, at a release:
//
//	RECORD_RELEASE=1 go test ./internal/released
//
// That never drops a line. The files in testdata/version1 were written by
// release 0.1.0, and are never written again.
package released
