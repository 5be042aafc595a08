name: Device report / 设备报告
description: Say how a real controller, reader or camera behaves with Gatehouse, well or badly.
title: "Device: "
body:
  - type: markdown
    attributes:
      value: >-
        Write in English or Chinese. Leave out card numbers, PINs, keys, passwords, plates and a
        camera's push URL. 可用中文填写。请勿提供卡号、密码、密钥、车牌或相机的推送地址。
  - type: dropdown
    id: family
    attributes:
      label: Kind of device / 设备类型
      options:
        - Door board, five-digit serial number / 门禁控制器（5 位序列号）
        - Door board, nine-digit serial number / 门禁控制器（9 位序列号）
        - TCC202
        - Lane hub / 车道控制器
        - Desk reader / 发卡器
        - Plate camera / 车牌识别相机
        - Other, or not sure / 其他或不确定
    validations:
      required: true
  - type: input
    id: model
    attributes:
      label: Maker, model and firmware, from the label / 厂家、型号和固件版本
    validations:
      required: true
  - type: input
    id: link
    attributes:
      label: How it is connected / 连接方式
      placeholder: RS-485 through a USB adapter, at 9600 baud
  - type: input
    id: version
    attributes:
      label: What `gatehouse --version` prints, and the system / 软件版本和操作系统
    validations:
      required: true
  - type: textarea
    id: behaviour
    attributes:
      label: What you did, what you expected, and what happened / 操作、预期和实际结果
    validations:
      required: true
  - type: textarea
    id: transcript
    attributes:
      label: Transcript / 诊断记录
      description: >-
        Stop the server, run `gatehouse doctor --link LINK --save doctor.log`, and attach the file.
        It holds no PINs or card numbers. It does hold the device's serial number and network
        settings. Doctor does not work with cameras.
