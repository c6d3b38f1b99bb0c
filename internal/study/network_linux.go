package study

import "golang.org/x/sys/unix"

// networkTypes holds the statfs magic numbers of file systems that may be shared between machines.
var networkTypes = map[uint32]string{
	unix.NFS_SUPER_MAGIC:   "NFS",
	unix.SMB_SUPER_MAGIC:   "SMB",
	unix.SMB2_SUPER_MAGIC:  "SMB2",
	unix.CIFS_SUPER_MAGIC:  "CIFS",
	unix.CEPH_SUPER_MAGIC:  "Ceph",
	unix.AFS_SUPER_MAGIC:   "OpenAFS",
	unix.AFS_FS_MAGIC:      "AFS",
	unix.CODA_SUPER_MAGIC:  "Coda",
	unix.OCFS2_SUPER_MAGIC: "OCFS2",
	unix.V9FS_MAGIC:        "9P",
	unix.FUSE_SUPER_MAGIC:  "FUSE: sshfs, GlusterFS, virtiofs",
	0x0bd00bd0:             "Lustre",
	0x47504653:             "GPFS",
	0x19830326:             "BeeGFS",
	0xaad7aaea:             "PanFS",
	0x01161970:             "GFS2",
	0x20030528:             "OrangeFS",
	0x18031977:             "WekaFS",
	0x786f4256:             "VirtualBox shared folder",
}

// isNetworkFileSystem answers yes when in doubt, which costs only speed.
func isNetworkFileSystem(dir string) bool {
	var info unix.Statfs_t
	if err := unix.Statfs(dir, &info); err != nil {
		return true
	}
	_, found := networkTypes[uint32(info.Type)]
	return found
}
