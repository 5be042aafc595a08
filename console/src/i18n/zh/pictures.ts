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
  "Pictures are not being saved": "图片已停止保存",
  "Pictures are saved again": "图片已恢复保存",
  "The disk is nearly full": "磁盘即将存满",
  "Their folder cannot be written to": "无法写入图片文件夹",

  erased: "清除个人信息",

  "Daily backups": "每日备份",
  "Backup failed": "备份失败",
  "Backup alarm ended": "备份告警已解除",
  "made by hand": "手动执行",
};
