// The sidebar, and logging in.
export const shell = {
  Light: "浅色",
  Dark: "深色",
  Menu: "菜单",
  Pages: "页面",
  "Log in": "登录",
  "Log out": "退出登录",
  "User name": "用户名",
  Password: "密码",
  "Password again": "确认密码",
  "At least 8 characters.": "至少 8 个字符。",
  "Enter your user name.": "请输入用户名。",
  "The two passwords differ.": "两次输入的密码不一致。",
  "Code from your authenticator app": "验证器应用中的验证码",
  "On a new site, open the link that the server printed when it started.":
    "首次使用时，请打开服务器启动时显示的链接。",
  "Welcome to Gatehouse": "欢迎使用 Gatehouse",
  "First, make the account that administers this site.": "请先创建本站点的管理员账户。",
  "Create the admin": "创建管理员",
  "The connection to the server is lost. This page will catch up when it is back.":
    "与服务器的连接已断开。恢复后本页会自动补齐数据。",
  "Nothing has been stored since {since}: the server's disk is full or failing.":
    "自 {since} 起无法保存数据：服务器磁盘已满或出现故障。",
  "This page failed. Reload it to try again.": "页面出错，请刷新后重试。",
  "Not found": "页面不存在",
  "There is no such page, or your role may not see it.": "该页面不存在，或您的角色无权查看。",
  "This page could not be fetched.": "无法载入此页面。",
};
