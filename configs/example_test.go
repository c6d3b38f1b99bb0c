package configs_test

import (
	"fmt"
	"io/fs"

	"racetune/configs"
)

func ExampleClasses() {
	fmt.Println(fs.Glob(configs.Classes(), "*.yaml"))
	// Output: [ccls.yaml satlike.yaml] <nil>
}
