# SPDX-License-Identifier: GPL-2.0-only

# For compat.h: $(call pmoled-probe,NAME,header,pattern) defines PMOLED_HAVE_NAME
# if the kernel's header has the pattern.
pmoled-probe = $(shell grep -qsE '$(3)' $(srctree)/include/$(2) && echo -DPMOLED_HAVE_$(1))

pmoled-features := \
	$(call pmoled-probe,FBDEV_GENERIC,drm/drm_fbdev_generic.h,drm_fbdev_generic_setup) \
	$(call pmoled-probe,FBDEV_SHMEM,drm/drm_fbdev_shmem.h,drm_fbdev_shmem) \
	$(call pmoled-probe,FB_DIRTY,drm/drm_fb_helper.h,\*fb_dirty) \
	$(call pmoled-probe,DEFIO_STATE,linux/fb.h,struct fb_deferred_io_state) \
	$(call pmoled-probe,WRPROTECT_RANGE,linux/rmap.h,mapping_wrprotect_range) \
	$(call pmoled-probe,CONTROLS_DEVICE,linux/backlight.h,\*controls_device) \
	$(call pmoled-probe,FB_CREATE_INFO,drm/drm_gem_framebuffer_helper.h,drm_format_info \*info) \
	$(call pmoled-probe,HRTIMER_SETUP,linux/hrtimer.h,void hrtimer_setup) \
	$(call pmoled-probe,CLIENTS_DIR,drm/clients/drm_client_setup.h,drm_client_setup) \
	$(call pmoled-probe,DRIVER_DATE,drm/drm_drv.h,char \*date;) \
	$(call pmoled-probe,ATOMIC_COMMIT,drm/drm_atomic.h,^struct drm_atomic_commit \{) \
	$(call pmoled-probe,I2C_PROBE_NEW,linux/i2c.h,\*probe_new) \
	$(call pmoled-probe,SPI_GET_CSGPIOD,linux/spi/spi.h,spi_get_csgpiod) \
	$(call pmoled-probe,GPIO_SET_RESULT,linux/gpio/consumer.h,^int gpiod_set_value_cansleep)

ccflags-y += $(pmoled-features)
