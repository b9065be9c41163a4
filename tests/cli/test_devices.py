"""circa devices, and searches on engines that are missing."""

from command import COUNT, COUNTED_STATES, DB, CommandTest


class Devices(CommandTest):
    def test_it_lists_what_a_search_can_use(self):
        report = self.json("devices")
        self.assertLessEqual({"cpu", "opencl"}, {device["engine"] for device in report["devices"]})
        self.assertNotIn("opencl", report["missing"])
        text = self.circa("devices").stdout
        for device in report["devices"]:
            self.assertIn(device["name"], text)
            self.assertLess(0, device["compute_units"])
            self.assertLess(0, device["memory"])
            choice = (f"--engine={device['engine']}", f"--device={device['device']}")
            check = self.json(*COUNT, *choice)
            self.assertEqual(check["states"], COUNTED_STATES)
            self.assertEqual((check["engine"], check["device"]), (device["engine"], device["name"]))

    def test_an_engine_without_a_device_fails(self):
        for engine in self.json("devices")["missing"]:
            self.assertIn("error", self.json("check", DB, "--engine", engine, status=4))
        self.refused("check", DB, "--engine=opencl", "--device=99", says="99", status=4)

    def test_without_an_opencl_driver(self):
        env = self.without_opencl()
        report = self.json("devices", env=env)
        self.assertNotIn("opencl", {device["engine"] for device in report["devices"]})
        self.assertIn(report["missing"]["opencl"], self.circa("devices", env=env).stdout)
        for engine in ("cpu", "auto"):
            self.circa("check", DB, "--engine", engine, "--expect=reachable", env=env)
        self.refused("check", DB, "--engine=opencl", says="OpenCL", status=4, env=env)

    def test_a_small_search_loads_no_driver(self):
        env = {"LD_DEBUG": "files"}
        self.assertIn("libOpenCL", self.circa("devices", env=env).stderr)
        self.assertNotRegex(self.circa("check", DB, env=env).stderr, "libOpenCL|libcuda")
