// The channels that tell people of alarms.
export const notices = {
  Notices: "报警通知",
  Email: "电子邮件",
  WeCom: "企业微信",
  DingTalk: "钉钉",
  "Feishu or Lark": "飞书（Lark）",
  "Choose at least one kind.": "请至少选择一种类型。",
  "It is stored, and never shown. Leave this empty to keep it.":
    "已保存，不再显示。留空则保持不变。",
  "SMTP server": "SMTP 服务器",
  Encryption: "加密方式",
  "Not encrypted": "不加密",
  "SMTP port": "SMTP 端口",
  "Many mail services want an app password.": "许多邮箱需要填写授权码，而不是登录密码。",
  "Sender's address": "发件人地址",
  "Recipients, one on each line": "收件人（每行一个）",
  "Robot's webhook URL": "机器人 Webhook 地址",
  "Add a robot to the group chat, and copy its URL.": "在群聊中添加机器人，然后复制它的地址。",
  Keyword: "关键词",
  "One from the robot's security settings, if it has any.":
    "如果机器人的安全设置中有自定义关键词，请填写其中一个。",
  "The robot checks signatures": "机器人已开启加签（签名校验）",
  "Signing secret": "加签密钥",
  "Smoke, burglar or emergency input": "烟雾、防盗或紧急呼救",
  "Barrier forced, or barred car": "道闸被强行抬起或黑名单车辆",
  "Add a channel": "添加通知渠道",
  "Send by": "发送方式",
  "Language of the messages": "消息语言",
  "Send every kind of alarm": "发送所有类型的报警",
  "Seconds between messages": "消息间隔（秒）",
  "Alarms in between are gathered into one message. Fire and duress do not wait.":
    "间隔内的报警合并为一条消息。火警和胁迫报警不等待。",
  "Alarms that are raised while it is off are not sent.": "停用期间发生的报警不会发送。",
  "The test message was taken. See that it has arrived.": "测试消息已被接收，请确认是否收到。",
  "Alarms that are waiting for this channel will not be sent.":
    "此渠道中等待发送的报警将不再发送。",
  "Nobody is told of alarms yet. A channel sends them by email or to a group chat.":
    "还没有人会收到报警通知。通知渠道可将报警发到邮箱或群聊。",
  "Alarms waiting": "待发送的报警",
};
