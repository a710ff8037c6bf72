// Matscale scales matrices, and lets you watch that converge in a terminal.
package main

import (
	"os"

	"github.com/matscale/matscale/internal/cli"
)

func main() { os.Exit(cli.Main()) }
