// Photos, cars' pictures, erasure and daily backups.
export const pictures = {
  Phone: "电话",
  Photo: "照片",
  "Add a photo": "添加照片",
  "Change the photo": "更换照片",
  "Delete the photo": "删除照片",
  "Delete the photo?": "删除这张照片？",
  "Their swipes will no longer show it.": "此人刷卡时将不再显示照片。",
  "That is not a picture that this browser can read.": "浏览器无法读取这张图片。",
  "The picture is no longer kept.": "图片已不再保存。",
  "photo deleted": "删除照片",
  "photo set": "设置照片",

  "Cars' pictures": "车辆图片",
  Pictures: "图片",
  "Days to keep pictures": "图片保留天数",
  "Leave it empty to keep them for as long as there is space.": "留空则只要空间允许就一直保留。",
  "Space for pictures (MB)": "图片可用空间（MB）",
  "Beyond this, the oldest are deleted.": "超出后从最旧的图片开始删除。",
  "Space to leave free (MB)": "磁盘预留空间（MB）",
  "On a disk that is fuller than this, cars pass without pictures.":
    "剩余空间不足时，车辆照常通行，但不保存图片。",
  "Pictures beyond the new limits will be deleted for good.": "超出新限额的图片将被永久删除。",
  "Pictures are not being saved": "图片已停止保存",
  "Pictures are saved again": "图片已恢复保存",
  "The disk is nearly full": "磁盘即将存满",
  "Their folder cannot be written to": "无法写入图片文件夹",

  erased: "清除个人信息",
  Erase: "清除个人信息",
  "Erase {name}?": "清除{name}的个人信息？",
  "Their cards stop working. Their name, staff ID, photo and phone number go from every record, the audit trail too. Their swipes, hours and payments stay, under a number.":
    "此人的卡将停用。姓名、工号、照片和电话将从所有记录（包括审计日志）中清除。刷卡、考勤和缴费记录仍会保留，但只显示编号。",
  "Older backups still hold their details, the server's own daily ones too.":
    "此前的备份（包括服务器的每日备份）中仍保留此人的信息。",
  "Their name and phone number go from every record, the audit trail too. The pass, its plates and its payments stay.":
    "姓名和电话将从所有记录（包括审计日志）中清除。固定车、车牌和缴费记录仍会保留。",
  "I know that this cannot be undone": "我知道此操作无法撤销",
  "Tick this to go on.": "请先勾选此项。",
  "Erased.": "已清除。",
  "Erased. The database's spare space will be cleaned later.":
    "已清除。数据库的空闲空间将稍后清理。",

  "Daily backups": "每日备份",
  "A backup is one file, with people's photos. The site keeps running while it is made.":
    "备份是单个文件，包含人员照片。备份期间系统照常运行。",
  "Make a backup every day": "每天自动备份",
  "Time of the backup": "备份时间",
  "Backups to keep": "保留份数",
  "Folder on the server": "服务器上的文件夹",
  "Such as /mnt/usb. Left empty, they go in the site's own folder.":
    "例如 /mnt/usb。留空则存放在本系统的数据文件夹中。",
  "Include cars' pictures": "包含车辆图片",
  "Last backup": "最近一次备份",
  "Back up now": "立即备份",
  "The backup is made and checked.": "备份已完成并通过校验。",
  "The last try failed: {problem}": "上次备份失败：{problem}",
  "Made and checked": "完成并校验",
  Size: "大小",
  File: "文件",
  "No daily backup has been made yet.": "尚未进行过每日备份。",
  "The backups are on the site's own disk, and would fail with it. Use another drive.":
    "备份与系统数据在同一块磁盘上，磁盘损坏时会一同丢失。请改用另一个驱动器。",
  "Backup failed": "备份失败",
  "Backup alarm ended": "备份报警已解除",
  "made by hand": "手动执行",
};
